//! A button and a timer both add to one counter, and a label follows it. None of the three knows
//! of the others: services carry changes between the entities and the state.

use zenquad::prelude::*;

#[derive(State, Default)]
pub(crate) struct GameState {
    child: ChildState,
}

#[derive(State, Default)]
struct ChildState {
    counter: Property<i64>,
}

/// Shows the counter in the label, and adds one for each click.
#[derive(Inject)]
struct EntityService {
    state: Rc<GameState>,
    text: Handle<Text>,
    button: Handle<Button>,
}

impl Service for EntityService {
    fn start(&self, cx: &Cx<Self>) {
        cx.watch(&self.state.child.counter, |this, count| {
            this.text
                .with(|text| text.set_text(format!("Count: {count}")));
        });
        cx.on(self.button.event(Button::clicked), |this, _| {
            this.state.child.counter.update(|n| *n += 1)
        });
    }
}

/// Adds one every five seconds.
#[derive(Inject)]
struct BackgroundTimerService {
    state: Rc<GameState>,
}

impl Service for BackgroundTimerService {
    fn start(&self, cx: &Cx<Self>) {
        cx.every(Duration::from_secs(5), |this| {
            this.state.child.counter.update(|n| *n += 1)
        });
    }
}

/// The scene file fills in its fields.
#[derive(Installer)]
struct StartupInstaller {
    text: NodeRef,
    button: NodeRef,
}

impl Installer for StartupInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.entity::<Text>(&self.text);
        binder.entity::<Button>(&self.button);
        binder.service::<EntityService>();
        binder.service::<BackgroundTimerService>();
    }
}

fn main() -> ExitCode {
    GameEngine::new(GameState::default())
        .title("Counter")
        .run("scenes/counter.ron")
}
