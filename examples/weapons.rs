//! A player holds any `dyn Weapon`, and the scene file says which. Space attacks; W switches.
//!
//! Edit the `Bind` in `scenes/weapons/main.ron` to change the weapons, with no recompile.

use zenquad::prelude::*;

#[interface]
#[cfg_attr(test, mockall::automock)]
trait Weapon {
    /// What the player's node shows: the name of one of its children.
    fn name(&self) -> &'static str;
    /// The damage of one blow.
    fn strike(&self) -> u32;
}

#[derive(Inject)]
#[service(implements(Weapon))]
struct Sword {
    #[setting(default = 10)]
    damage: u32,
}

impl Weapon for Sword {
    fn name(&self) -> &'static str {
        "Sword"
    }

    fn strike(&self) -> u32 {
        self.damage
    }
}

/// A weapon can have dependencies of its own.
#[derive(Inject)]
#[service(implements(Weapon))]
struct Wand {
    random: Rc<dyn Random>,
}

impl Weapon for Wand {
    fn name(&self) -> &'static str {
        "Wand"
    }

    fn strike(&self) -> u32 {
        self.random.range(1..=30)
    }
}

#[derive(Entity)]
struct Player {
    weapons: Vec<Rc<dyn Weapon>>,
    input: Rc<dyn Input>,
    #[setting]
    target: Handle<Dummy>,
    #[setting]
    label: Handle<Text>,
    #[init]
    held: usize,
}

impl Player {
    fn hold(&mut self, index: usize, node: &Node) {
        self.held = index.checked_rem(self.weapons.len()).unwrap_or(0);
        let name = self
            .weapons
            .get(self.held)
            .map_or("Bare hands", |weapon| weapon.name());
        self.label.with(|label| label.set_text(name));
        for model in node.tagged("weapon") {
            model.set_visible(&*model.name() == name);
        }
    }
}

impl Entity for Player {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.hold(0, cx.node());
    }

    fn update(&mut self, cx: &EntityCx<Self>) {
        if self.input.key_pressed(Key::W) {
            self.hold(self.held + 1, cx.node());
        }
        // The player lunges, and then straightens up.
        cx.node()
            .set_rotation(cx.node().rotation() * 0.001_f32.powf(cx.delta()));
        if self.input.key_pressed(Key::Space) {
            let damage = self
                .weapons
                .get(self.held)
                .map_or(1, |weapon| weapon.strike());
            self.target.with(|dummy| dummy.hurt(damage));
            cx.node().set_rotation(25.0);
        }
    }
}

#[derive(Entity)]
struct Dummy {
    #[setting]
    label: Handle<Text>,
    #[init]
    taken: u32,
}

impl Entity for Dummy {}

impl Dummy {
    fn hurt(&mut self, damage: u32) {
        self.taken = self.taken.saturating_add(damage);
        self.label
            .with(|label| label.set_text(format!("{} damage", self.taken)));
    }
}

const SCENE: &str = "scenes/weapons/main.ron";

fn main() -> ExitCode {
    GameEngine::new(()).title("Weapons").run(SCENE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_player_strikes_with_the_first_weapon_as_the_file_sets_it() {
        let mut bed = TestBed::new().scene(SCENE).start();
        bed.press(Key::Space);
        bed.press(Key::Space);
        assert_eq!(bed.text("Damage"), "24 damage");
    }

    #[test]
    fn a_key_goes_round_the_weapons() {
        let mut bed = TestBed::new().scene(SCENE).start();
        for (held, put_away) in [("Wand", "Sword"), ("Sword", "Wand")] {
            bed.press(Key::W);
            assert_eq!(bed.text("Held"), held);
            assert!(bed.node(held).is_visible() && !bed.node(put_away).is_visible());
        }
    }

    #[test]
    fn any_weapon_will_do() {
        let mut spoon = MockWeapon::new();
        spoon.expect_name().return_const("Spoon");
        spoon.expect_strike().times(1).return_const(2_u32);
        let mut bed = TestBed::new()
            .scene(SCENE)
            .mock::<dyn Weapon>(spoon)
            .start();
        bed.press(Key::Space);
        assert_eq!(
            [bed.text("Held"), bed.text("Damage")],
            ["Spoon", "2 damage"]
        );
    }
}
