//! One switch works a lamp and a fan through `dyn Toggleable`.
//!
//! None of the three knows the others, and there is no installer: `scenes/toggles/main.ron` does
//! all the wiring.

use zenquad::prelude::*;

#[interface]
#[cfg_attr(test, mockall::automock)]
trait Toggleable {
    fn toggle(&mut self);
}

#[derive(Entity)]
struct Switch {
    #[setting]
    targets: Vec<Handle<dyn Toggleable>>,
    #[find(node)]
    button: Handle<Button>,
}

impl Entity for Switch {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on(self.button.event(Button::clicked), |this, _| {
            for target in &this.targets {
                target.with(|target| target.toggle());
            }
        });
    }
}

#[derive(Entity)]
#[entity(implements(Toggleable))]
struct Lamp {
    /// Shown while the lamp is on.
    #[setting]
    light: Node,
}

impl Entity for Lamp {}

impl Toggleable for Lamp {
    fn toggle(&mut self) {
        self.light.set_visible(!self.light.is_visible());
    }
}

#[derive(Entity)]
#[entity(implements(Toggleable))]
struct Fan {
    #[setting(default)]
    on: bool,
    /// Degrees per second.
    #[setting(default = 360)]
    speed: f32,
}

impl Entity for Fan {
    fn update(&mut self, cx: &EntityCx<Self>) {
        if self.on {
            cx.node().rotate(self.speed * cx.delta());
        }
    }
}

impl Toggleable for Fan {
    fn toggle(&mut self) {
        self.on = !self.on;
    }
}

const SCENE: &str = "scenes/toggles/main.ron";

fn main() -> ExitCode {
    GameEngine::new(()).title("Toggles").run(SCENE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_click_works_both_the_lamp_and_the_fan() {
        let mut bed = TestBed::new().scene(SCENE).start();
        for on in [false, true] {
            bed.click("Switch");
            let angle = bed.node("Fan").rotation();
            bed.step();
            assert_eq!(bed.node("Light").is_visible(), on);
            assert_eq!(bed.node("Fan").rotation() != angle, on);
        }
    }

    #[test]
    fn the_switch_works_anything_toggleable() {
        let mut kettle = MockToggleable::new();
        kettle.expect_toggle().times(1).return_const(());
        let mut bed = TestBed::new()
            .scene(SCENE)
            .mock_entity::<dyn Toggleable>(kettle)
            .start();
        bed.click("Switch");
        assert!(
            bed.node("Light").is_visible(),
            "the real lamp is left alone"
        );
    }
}
