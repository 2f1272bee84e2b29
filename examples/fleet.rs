//! One binding makes a random one of three ship prefabs, from a pool, each with a sub-container of
//! its own behind a facade. The arrow keys steer every ship, and a click damages one.

use std::cell::Cell;

use zenquad::prelude::*;

#[derive(State, Default)]
struct GameState {
    flying: Property<usize>,
    idle: Property<usize>,
}

/// The argument of a spawn. Every part of the ship can ask for it.
#[derive(Clone)]
struct Launch {
    speed: f32,
}

#[derive(Installer)]
struct FleetInstaller {
    ships: Vec<PrefabPath>,
}

impl Installer for FleetInstaller {
    fn install(&self, binder: &mut Binder) {
        binder
            .factory::<Launch, Rc<Ship>>()
            .from_prefabs(&self.ships)
            .installer(ship_installer)
            .under("Ships")
            .pooled(18);
        binder.service::<Spawner>();
    }
}

/// Runs once for each prefab. Each spawn then gets its own of all these.
fn ship_installer(binder: &mut Binder) {
    binder.entity::<Hull>("/");
    binder.entity::<ProgressBar>("Health");
    binder.bind::<Ship>().to_self();
    binder.service::<Health>();
    binder.service::<Movement>();
    binder.service::<InputHandler>();
}

#[derive(Inject)]
struct Spawner {
    ships: Factory<Launch, Rc<Ship>>,
    random: Rc<dyn Random>,
    state: Rc<GameState>,
}

impl Service for Spawner {
    fn start(&self, cx: &Cx<Self>) {
        (0..6).for_each(|column| self.launch(column as f32 * 120.0));
        cx.every(Duration::from_millis(700), |this| this.launch(-60.0));
    }

    fn late_update(&self, _: &Cx<Self>) {
        self.state.flying.set(self.ships.pool().active);
        self.state.idle.set(self.ships.pool().idle);
    }
}

impl Spawner {
    fn launch(&self, x: f32) {
        let (y, speed) = (
            self.random.range(110.0..520.0),
            self.random.range(70.0..190.0),
        );
        self.ships.at((x, y)).spawn(Launch { speed });
    }
}

/// The facade: all that the rest of the game sees of a ship.
#[derive(Inject)]
struct Ship {
    health: Rc<Health>,
    movement: Rc<Movement>,
    node: Node,
}

impl Ship {
    fn hit(&self) {
        self.health
            .left
            .update(|left| *left = left.saturating_sub(1));
    }

    fn steer(&self, climb: f32) {
        self.movement.climb.set(climb);
    }
}

#[derive(Inject)]
struct Health {
    hull: Handle<Hull>,
    bar: Handle<ProgressBar>,
    node: Node,
    #[init]
    left: Property<u8>,
}

impl Service for Health {
    fn start(&self, cx: &Cx<Self>) {
        let full = self.hull.with(|hull| hull.armor).unwrap_or_default();
        self.left.set(full);
        cx.watch(&self.left, move |this, &left| match left {
            0 => this.node.despawn(),
            _ => {
                _ = this
                    .bar
                    .with(|bar| bar.set_value(f32::from(left) / f32::from(full)))
            }
        });
    }
}

#[derive(Inject)]
struct Movement {
    launch: Arg<Launch>,
    #[init]
    climb: Cell<f32>,
}

impl Service for Movement {
    fn update(&self, cx: &Cx<Self>) {
        cx.node()
            .translate(vec2(1.0, -self.climb.get()) * self.launch.speed * cx.delta());
        if cx.node().position().x > 860.0 {
            cx.node().despawn();
        }
    }
}

#[derive(Inject)]
struct InputHandler {
    ship: Rc<Ship>,
    input: Rc<dyn Input>,
}

impl Service for InputHandler {
    fn update(&self, _: &Cx<Self>) {
        let held = |key| f32::from(self.input.key_held(key));
        self.ship.steer(held(Key::Up) - held(Key::Down));
        let is_near = self.input.pointer().distance(self.ship.node.position()) < 36.0;
        if is_near && self.input.button_pressed(PointerButton::Left) {
            self.ship.hit();
        }
    }
}

/// What the prefabs differ in.
#[derive(Entity)]
struct Hull {
    #[setting]
    armor: u8,
    #[setting]
    color: Color,
    /// The upper half, which is mirrored.
    #[setting]
    shape: Vec<Vec2>,
}

impl Entity for Hull {
    fn draw(&self, canvas: &mut Canvas) {
        canvas.polygon(&self.shape, self.color);
        canvas.transformed(Transform::IDENTITY.scaled((1.0, -1.0)), |canvas| {
            canvas.polygon(&self.shape, self.color.lerp(Color::BLACK, 0.3));
        });
    }
}

#[derive(Entity)]
struct Stars {
    random: Rc<dyn Random>,
    #[init]
    stars: Vec<(Vec2, f32)>,
}

impl Entity for Stars {
    fn start(&mut self, _: &EntityCx<Self>) {
        let up_to = |most: f32| self.random.range(0.0..most);
        self.stars = (0..140)
            .map(|_| (vec2(up_to(800.0), up_to(600.0)), up_to(1.0)))
            .collect();
    }

    fn draw(&self, canvas: &mut Canvas) {
        for &(position, brightness) in &self.stars {
            canvas.circle(
                position,
                0.6 + brightness,
                Color::WHITE.with_alpha(brightness * 0.7),
            );
        }
    }
}

fn main() -> ExitCode {
    GameEngine::new(GameState::default())
        .title("Fleet")
        .run("scenes/fleet/main.ron")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn start() -> (TestBed<GameState>, Factory<Launch, Rc<Ship>>) {
        let bed = TestBed::with_state(GameState::default())
            .scene("scenes/fleet/main.ron")
            .start();
        let ships = bed.resolve();
        (bed, ships)
    }

    #[test]
    fn each_ship_steers_at_the_speed_of_its_own_launch() {
        let (mut bed, ships) = start();
        let [slow, fast] = [60.0, 120.0].map(|speed| ships.spawn(Launch { speed }));
        bed.send(InputEvent::KeyDown(Key::Down));
        bed.advance(Duration::from_secs(1));
        // A ship moves before it reads the keys, so it dives one frame late.
        assert_eq!(slow.node.position().round(), vec2(60.0, 59.0));
        assert_eq!(fast.node.position().round(), vec2(120.0, 118.0));
    }

    #[test]
    fn clicks_wear_down_one_ship_alone() {
        let (mut bed, ships) = start();
        let [hit, spared] =
            [100.0, 300.0].map(|x| ships.at((x, 20.0)).spawn(Launch { speed: 0.0 }));
        let health = spared.health.left.get();
        for _ in 0..hit.health.left.get() {
            assert!(hit.node.is_alive());
            bed.click_at((100.0, 20.0));
        }
        assert!(!hit.node.is_alive());
        assert_eq!(spared.health.left.get(), health);
    }

    #[test]
    fn all_three_kinds_fly_and_the_pool_on_screen_stays_small() {
        let (mut bed, ships) = start();
        let mut kinds = std::collections::BTreeSet::new();
        for _ in 0..60 {
            bed.advance(Duration::from_secs(1));
            kinds.extend(bed.node("Ships").children().iter().map(Node::name));
        }
        assert_eq!(kinds.len(), 3);
        let PoolCounts { active, idle, .. } = ships.pool();
        assert_eq!(bed.text("Pool"), format!("{active} flying, {idle} idle"));
        assert!(active + idle < 30, "of about 90 launched");
    }
}
