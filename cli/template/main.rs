//! A button adds to a count, and a label follows it. `scenes/main.ron` lays them out.

use zenquad::prelude::*;

#[cfg(test)]
mod tests;

/// All that the game remembers. A save is this, as text.
#[derive(State, Default)]
struct GameState {
    count: Property<u64>,
}

/// What a click does. It is an interface, so a test can put a mock behind it.
#[interface]
trait Counter {
    fn add(&self, amount: u64);
}

#[derive(Inject)]
struct StateCounter {
    state: Rc<GameState>,
}

impl Counter for StateCounter {
    fn add(&self, amount: u64) {
        self.state.count.update(|count| *count += amount);
    }
}

/// Carries clicks to the counter, and the count to the label.
#[derive(Inject)]
struct Presenter {
    state: Rc<GameState>,
    counter: Rc<dyn Counter>,
    label: Handle<Text>,
    button: Handle<Button>,
}

impl Service for Presenter {
    fn start(&self, cx: &Cx<Self>) {
        cx.on(self.button.event(Button::clicked), |this, _| {
            this.counter.add(1);
        });
        cx.watch(&self.state.count, |this, count| {
            this.label
                .with(|label| label.set_text(format!("Count: {count}")));
        });
    }
}

/// The scene file names it, and fills in its fields.
#[derive(Installer)]
struct MainInstaller {
    label: NodeRef,
    button: NodeRef,
}

impl Installer for MainInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.entity::<Text>(&self.label);
        binder.entity::<Button>(&self.button);
        binder.bind::<dyn Counter>().to::<StateCounter>();
        binder.service::<Presenter>();
    }
}

fn main() -> ExitCode {
    // To ship one file, with `scenes/` and `assets/` inside it, add `.files(zenquad::embed!())`.
    GameEngine::new(GameState::default())
        .title("Title")
        .run("scenes/main.ron")
}
