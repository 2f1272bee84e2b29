//! A beetle eats berries in a garden. It shows actions, a tile map, sprites and their animation,
//! triggers, tweens, particles and sound. Steer with the arrows, WASD, a stick or a finger.

use zenquad::prelude::*;

#[zenquad::data]
enum Action {
    Left,
    Right,
    Up,
    Down,
}

#[derive(Installer)]
struct GardenInstaller {
    controls: ActionMap<Action>,
    splash: PrefabPath,
}

impl Installer for GardenInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.actions(&self.controls);
        binder
            .factory::<(), Particles>()
            .from_prefab(&self.splash)
            .pooled(4);
    }
}

#[derive(Entity)]
struct Beetle {
    #[setting]
    speed: f32,
    #[setting]
    map: Handle<TileMap>,
    #[find(node)]
    trigger: Handle<Trigger>,
    #[find(node)]
    animation: Handle<Animation>,
    actions: Rc<dyn Actions<Action>>,
}

impl Entity for Beetle {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on_enter(&self.trigger, |_, berry: &Handle<Berry>| {
            _ = berry.with(Berry::eat)
        });
    }

    fn update(&mut self, cx: &EntityCx<Self>) {
        use Action::*;
        let heading = self.actions.vector(Left, Right, Up, Down);
        let is_walking = heading != Vec2::ZERO;
        self.animation
            .with(|animation| animation.play(if is_walking { "walk" } else { "rest" }));
        if is_walking {
            let next = cx.node().position() + heading * self.speed * cx.delta();
            let ground = self
                .map
                .with(|map| map.tile(map.cell_at(next + heading * 20.0)));
            if matches!(ground.flatten(), Some('.' | ',')) {
                cx.node().set_position(next);
            }
            cx.node().set_rotation(heading.to_angle().to_degrees());
        }
    }
}

#[derive(Entity)]
struct Berry {
    splashes: Factory<(), Particles>,
    node: Node,
}

impl Entity for Berry {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.tween(Vec2::ONE, Vec2::splat(1.25), Duration::from_millis(600))
            .ease(Ease::InOutSine)
            .and_back()
            .forever()
            .start(|this, scale| this.node.set_scale(scale));
    }
}

impl Berry {
    fn eat(&mut self) {
        let splash = self.splashes.spawn(());
        splash.node().set_world_position(self.node.world_position());
        self.node.despawn();
    }
}

fn garden() -> GameEngine {
    GameEngine::new(())
        .title("Garden")
        .pixel_art()
        .layers(["food"])
}

fn main() -> ExitCode {
    garden().run("scenes/garden/garden.ron")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_beetle_eats_what_is_in_its_way_and_stops_at_the_hedge() {
        let mut bed = TestBed::with_engine(garden())
            .scene("scenes/garden/garden.ron")
            .start();
        let berry = bed.node("Near");
        bed.key_down(Key::Right);
        bed.advance(Duration::from_secs(5));
        assert!(!berry.is_alive());
        assert_eq!(
            bed.take_sounds()[0].sound.as_str(),
            "assets/garden/bite.wav"
        );
        assert!((720.0..750.0).contains(&bed.node("Beetle").position().x));
    }
}
