//! One base tower, and variants whose files bind other ways to aim and to attack. A new kind of
//! tower is a prefab and a line in the scene, with no Rust. Pick one, then click to build it.

use zenquad::prelude::*;

#[derive(State, Default)]
struct GameState {
    stopped: Property<u32>,
    escaped: Property<u32>,
}

#[interface]
trait Targeting {
    /// The enemy in range with the highest score is shot.
    fn score(&self, enemy: &Enemy) -> f32;
}

#[derive(Inject)]
#[service(implements(Targeting))]
struct Foremost;

impl Targeting for Foremost {
    fn score(&self, enemy: &Enemy) -> f32 {
        enemy.walked
    }
}

#[derive(Inject)]
#[service(implements(Targeting))]
struct Toughest;

impl Targeting for Toughest {
    fn score(&self, enemy: &Enemy) -> f32 {
        enemy.health
    }
}

#[interface]
trait Attack {
    fn strike(&self, target: &Handle<Enemy>);
}

#[derive(Inject)]
#[service(implements(Attack))]
struct Pierce {
    #[setting]
    damage: f32,
}

impl Attack for Pierce {
    fn strike(&self, target: &Handle<Enemy>) {
        target.with(|enemy| enemy.hurt(self.damage));
    }
}

#[derive(Inject)]
#[service(implements(Attack))]
struct Blast {
    #[setting]
    damage: f32,
    #[setting]
    radius: f32,
    enemies: Query<Enemy>,
}

impl Attack for Blast {
    fn strike(&self, target: &Handle<Enemy>) {
        for enemy in near(&self.enemies, target.node().position(), self.radius) {
            enemy.with(|enemy| enemy.hurt(self.damage));
        }
    }
}

fn near(enemies: &Query<Enemy>, center: Vec2, radius: f32) -> impl Iterator<Item = Handle<Enemy>> {
    enemies
        .iter()
        .filter(move |enemy| enemy.node().position().distance(center) <= radius)
}

#[derive(Entity)]
struct Tower {
    #[setting]
    range: f32,
    /// Seconds between shots.
    #[setting]
    reload: f32,
    #[setting]
    turret: Handle<Circle>,
    targeting: Rc<dyn Targeting>,
    attack: Rc<dyn Attack>,
    enemies: Query<Enemy>,
    #[init(f32::INFINITY)]
    since_shot: f32,
    #[init]
    aim: Vec2,
}

impl Entity for Tower {
    fn update(&mut self, cx: &EntityCx<Self>) {
        self.since_shot += cx.delta();
        let here = cx.node().position();
        let score = |enemy: &Handle<Enemy>| {
            enemy
                .with(|enemy| self.targeting.score(enemy))
                .unwrap_or(0.0)
        };
        let Some(target) =
            near(&self.enemies, here, self.range).max_by(|a, b| score(a).total_cmp(&score(b)))
        else {
            return;
        };
        let towards = target.node().position() - here;
        self.turret
            .node()
            .set_rotation(towards.to_angle().to_degrees());
        if self.since_shot >= self.reload {
            (self.since_shot, self.aim) = (0.0, towards);
            self.attack.strike(&target);
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        let color = self
            .turret
            .with(|turret| turret.color())
            .unwrap_or(Color::WHITE);
        canvas.circle(Vec2::ZERO, self.range, color.with_alpha(0.05));
        if self.since_shot < 0.2 {
            canvas.line(
                &[Vec2::ZERO, self.aim],
                3.0,
                color.with_alpha(1.0 - self.since_shot * 5.0),
            );
        }
    }
}

#[derive(Entity)]
struct Enemy {
    #[setting]
    health: f32,
    #[setting]
    speed: f32,
    road: Handle<Road>,
    state: Rc<GameState>,
    node: Node,
    #[init]
    walked: f32,
}

impl Enemy {
    fn hurt(&mut self, damage: f32) {
        self.health -= damage;
        if self.health <= 0.0 {
            self.leave(&self.state.stopped);
        }
    }

    fn leave(&self, count: &Property<u32>) {
        count.update(|count| *count += 1);
        self.node.despawn();
    }
}

impl Entity for Enemy {
    fn update(&mut self, cx: &EntityCx<Self>) {
        self.walked += self.speed * cx.delta();
        match self.road.with(|road| road.point_at(self.walked)).flatten() {
            Some(point) => self.node.set_position(point),
            None => self.leave(&self.state.escaped),
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        let radius = 6.0 + self.health.sqrt() * 2.5;
        canvas.circle(Vec2::ZERO, radius + 2.0, Color::rgb(0x5c, 0x1a, 0x2b));
        canvas.circle(Vec2::ZERO, radius, Color::rgb(0xef, 0x5d, 0x6f));
    }
}

#[derive(Entity)]
struct Road {
    #[setting]
    corners: Vec<Vec2>,
    enemies: Factory<(), Enemy>,
}

impl Road {
    fn point_at(&self, mut distance: f32) -> Option<Vec2> {
        self.corners.array_windows().find_map(|&[from, to]| {
            distance -= from.distance(to);
            (distance < 0.0).then(|| to + (to - from).normalize() * distance)
        })
    }

    fn covers(&self, point: Vec2) -> bool {
        let mut points = (0..).map_while(|step| self.point_at(step as f32 * 8.0));
        points.any(|on_road| on_road.distance(point) < 40.0)
    }
}

impl Entity for Road {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.every(Duration::from_millis(600), |this| {
            _ = this.enemies.spawn(())
        });
    }

    fn draw(&self, canvas: &mut Canvas) {
        canvas.line(&self.corners, 50.0, Color::rgb(0x2c, 0x33, 0x2e));
        canvas.line(&self.corners, 42.0, Color::rgb(0x57, 0x50, 0x43));
    }
}

/// Gives its node a factory of one kind of tower.
#[derive(Installer)]
struct Sells {
    tower: PrefabPath,
}

impl Installer for Sells {
    fn install(&self, binder: &mut Binder) {
        binder
            .factory::<(), Tower>()
            .from_prefab(&self.tower)
            .under("Towers");
    }
}

/// Makes the button on its node choose that factory.
#[derive(Entity)]
struct Stall {
    #[find(node)]
    button: Handle<Button>,
    towers: Factory<(), Tower>,
    builder: Rc<Builder>,
    theme: Rc<Theme>,
}

impl Entity for Stall {
    fn start(&mut self, cx: &EntityCx<Self>) {
        let me = cx.handle();
        self.builder
            .stall
            .update(|stall| _ = stall.get_or_insert(me.clone()));
        let chosen = Some(me.clone());
        cx.watch(&self.builder.stall, move |this, stall| {
            let color = if *stall == chosen {
                this.theme.accent
            } else {
                this.theme.outline
            };
            this.button.with(|button| button.set_color(color));
        });
        cx.on(self.button.event(Button::clicked), move |this, _| {
            this.builder.stall.set(Some(me.clone()))
        });
    }
}

#[derive(Inject)]
struct Builder {
    input: Rc<dyn Input>,
    road: Handle<Road>,
    towers: Query<Tower>,
    #[init]
    stall: Property<Option<Handle<Stall>>>,
}

impl Service for Builder {
    fn update(&self, _: &Cx<Self>) {
        let point = self.input.pointer();
        if self.input.button_pressed(PointerButton::Left)
            && self.road.with(|road| road.covers(point)) == Some(false)
            && self
                .towers
                .iter()
                .all(|tower| tower.node().position().distance(point) > 40.0)
            && let Some(stall) = self.stall.get()
        {
            stall.with(|stall| stall.towers.at(point).spawn(()));
        }
    }
}

#[derive(Installer)]
struct FieldInstaller {
    enemy: PrefabPath,
}

impl Installer for FieldInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.entity::<Road>("Road");
        binder
            .factory::<(), Enemy>()
            .from_prefab(&self.enemy)
            .under("Road")
            .pooled(48);
        binder.service::<Builder>();
    }
}

fn main() -> ExitCode {
    GameEngine::new(GameState::default())
        .title("Towers")
        .run("scenes/towers/main.ron")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bed() -> TestBedBuilder<GameState> {
        TestBed::with_state(GameState::default())
    }

    /// The health of a leader, a tough follower and a straggler after one shot from this node.
    fn after_a_shot(tower: &str) -> [f32; 3] {
        let scene = format!(
            r#"Scene(installers: [FieldInstaller(enemy: "scenes/towers/enemy.ron")], nodes: [
                (name: "Road", entities: [Road(corners: [(0, 0), (500, 0)])]), {tower}])"#
        );
        let mut bed = bed().scene_text(&scene).start();
        let enemies = [(100.0, 20.0), (80.0, 30.0), (10.0, 20.0)].map(|(walked, health)| {
            let enemy = bed.resolve::<Factory<(), Enemy>>().spawn(());
            enemy.with(|enemy| (enemy.walked, enemy.health) = (walked, health));
            enemy
        });
        bed.step();
        enemies.map(|enemy| enemy.with(|enemy| enemy.health).unwrap())
    }

    #[test]
    fn each_kind_aims_and_attacks_as_its_file_says() {
        let kind = |name| after_a_shot(&format!(r#"(prefab: "scenes/towers/{name}.ron")"#));
        assert_eq!(kind("tower"), [19.0, 30.0, 20.0]);
        assert_eq!(kind("sniper"), [20.0, 22.0, 20.0]);
        assert_eq!(kind("mortar"), [17.0, 27.0, 20.0]);
    }

    #[test]
    fn a_new_kind_takes_no_rust() {
        let new = r#"(prefab: "scenes/towers/sniper.ron", installers: [Bind(Attack: Blast(damage: 5, radius: 75))])"#;
        assert_eq!(after_a_shot(new), [15.0, 25.0, 15.0]);
    }

    #[test]
    fn a_click_builds_the_chosen_tower_on_free_ground_only() {
        let mut bed = bed().scene("scenes/towers/main.ron").start();
        bed.node("Towers").children().iter().for_each(Node::despawn);
        bed.click("BuySniper");
        for point in [(100.0, 240.0), (105.0, 240.0), (100.0, 150.0)] {
            bed.click_at(point);
        }
        let built = bed.node("Towers").children();
        assert_eq!(
            built.iter().map(Node::path).collect::<Vec<_>>(),
            ["Towers/Sniper"]
        );
        bed.until(|bed| bed.state().stopped.get() > 0);
    }
}
