//! The game that `docs/tutorial.md` builds: the arrows move a player, who collects coins.

use zenquad::prelude::*;

#[cfg(test)]
mod tests;

#[derive(State, Default)]
struct GameState {
    score: Property<u32>,
}

fn main() -> ExitCode {
    GameEngine::new(GameState::default())
        .title("Coins")
        .run("scenes/coins/main.ron")
}

#[data]
enum Action {
    Left,
    Right,
    Up,
    Down,
}

#[derive(Installer)]
struct InputInstaller {
    controls: ActionMap<Action>,
}

impl Installer for InputInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.actions(&self.controls);
    }
}

#[derive(Entity)]
struct Player {
    /// Pixels a second.
    #[setting(default = 300.0)]
    speed: f32,
    actions: Rc<dyn Actions<Action>>,
    screen: Rc<Screen>,
}

impl Entity for Player {
    fn update(&mut self, cx: &EntityCx<Self>) {
        use Action::*;
        let step = self.actions.vector(Left, Right, Up, Down) * self.speed * cx.delta();
        let next = (cx.node().position() + step).clamp(Vec2::ZERO, self.screen.size());
        cx.node().set_position(next);
    }
}

#[interface]
#[cfg_attr(test, mockall::automock)]
trait Score {
    fn add(&self, points: u32);
}

#[derive(Entity)]
struct Coin {
    #[setting(default = 10)]
    worth: u32,
    score: Rc<dyn Score>,
    node: Node,
}

impl Entity for Coin {}

impl Coin {
    fn collect(&mut self) {
        self.score.add(self.worth);
        self.node.despawn();
    }
}

/// Collects each coin that its node's trigger meets.
#[derive(Entity)]
struct Collector {
    #[find(node)]
    trigger: Handle<Trigger>,
}

impl Entity for Collector {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on_enter(&self.trigger, |_, coin: &Handle<Coin>| {
            coin.with(Coin::collect);
        });
    }
}

#[derive(Inject)]
#[service(implements(Score))]
struct StateScore {
    state: Rc<GameState>,
}

impl Score for StateScore {
    fn add(&self, points: u32) {
        self.state.score.update(|score| *score += points);
    }
}

/// Drops a coin somewhere each second, until eight lie about.
#[derive(Inject)]
struct Mint {
    factory: Factory<(), Coin>,
    coins: Query<Coin>,
    random: Rc<dyn Random>,
    screen: Rc<Screen>,
}

impl Service for Mint {
    fn start(&self, cx: &Cx<Self>) {
        cx.every(Duration::from_secs(1), |this| {
            if this.coins.iter().count() < 8 {
                let field = this.screen.visible_area().grown(-70.0);
                this.factory.at(this.random.point_in(field)).spawn(());
            }
        });
    }
}

#[derive(Installer)]
struct MintInstaller {
    coin: PrefabPath,
}

impl Installer for MintInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.factory::<(), Coin>().from_prefab(&self.coin);
        binder.service::<Mint>();
    }
}
