//! Three scenes. The menu passes a difficulty to the level, the pause screen loads as the level's
//! child and injects its service, and the best score outlives them all.

use zenquad::prelude::*;

#[derive(State, Default)]
struct GameState {
    score: Property<u32>,
    best: Property<u32>,
    seconds_left: Property<u32>,
}

/// The level's argument. The level's file has a default, so it also starts alone.
#[data]
struct Difficulty {
    name: String,
    radius: f32,
}

// A scene that needs no argument is named by a unit struct.
#[derive(Clone)]
struct Menu;
#[derive(Clone)]
struct Pause;

/// The project context, which every scene sees.
fn project(binder: &mut Binder) {
    binder.scene::<Menu>("scenes/scenes/menu.ron");
    binder.scene::<Difficulty>("scenes/scenes/level.ron");
}

/// Makes the button on its node open the level.
#[derive(Entity)]
struct Play {
    #[setting]
    difficulty: Difficulty,
    #[find(node)]
    button: Handle<Button>,
    level: SceneLoader<Difficulty>,
}

impl Entity for Play {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on(self.button.event(Button::clicked), |this, _| {
            this.level.load(this.difficulty.clone())
        });
    }
}

#[derive(Installer)]
struct LevelInstaller;

impl Installer for LevelInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.entity::<Circle>("Target");
        binder.scene::<Pause>("scenes/scenes/pause.ron").as_child();
        binder.service::<Round>();
    }
}

/// Fifteen seconds of clicking on a target that hops.
#[derive(Inject)]
struct Round {
    difficulty: Arg<Difficulty>,
    target: Handle<Circle>,
    state: Rc<GameState>,
    input: Rc<dyn Input>,
    random: Rc<dyn Random>,
    pause: SceneLoader<Pause>,
    menu: SceneLoader<Menu>,
}

impl Service for Round {
    fn start(&self, cx: &Cx<Self>) {
        self.state.score.set(0);
        self.state.seconds_left.set(15);
        self.target
            .with(|target| target.set_radius(self.difficulty.radius));
        cx.every(Duration::from_secs(1), |this| {
            this.state
                .seconds_left
                .update(|left| *left = left.saturating_sub(1));
            if this.state.seconds_left.get() == 0 {
                this.finish();
            }
        });
    }

    fn update(&self, _: &Cx<Self>) {
        let target = self.target.node();
        let on_target = self.input.pointer().distance(target.position()) <= self.difficulty.radius;
        if on_target && self.input.button_pressed(PointerButton::Left) {
            self.state.score.update(|score| *score += 1);
            target.set_position((
                self.random.range(80.0..720.0),
                self.random.range(140.0..500.0),
            ));
        }
        if self.input.key_pressed(Key::Escape) {
            self.pause.load(Pause);
        }
    }
}

impl Round {
    fn finish(&self) {
        self.state
            .best
            .set(self.state.best.get().max(self.state.score.get()));
        self.menu.load(Menu);
    }
}

/// Holds the game still for as long as its scene is loaded.
#[derive(Entity)]
struct PauseScreen {
    #[setting]
    title: Handle<Text>,
    #[setting]
    resume: Handle<Button>,
    #[setting]
    leave: Handle<Button>,
    round: Rc<Round>,
    engine: Rc<EngineState>,
}

impl Entity for PauseScreen {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.engine.paused.set(true);
        self.title
            .with(|title| title.set_text(format!("{}, paused", self.round.difficulty.name)));
        cx.on(self.resume.event(Button::clicked), |this, _| {
            this.round.pause.unload()
        });
        cx.on(self.leave.event(Button::clicked), |this, _| {
            this.round.finish()
        });
    }

    fn stop(&mut self, _: &EntityCx<Self>) {
        self.engine.paused.set(false);
    }
}

fn game() -> GameEngine<GameState> {
    GameEngine::new(GameState::default())
        .title("Scenes")
        .install(project)
}

fn main() -> ExitCode {
    game().run("scenes/scenes/menu.ron")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn start(scene: &str) -> TestBed<GameState> {
        TestBed::with_engine(game())
            .scene(format!("scenes/scenes/{scene}.ron"))
            .start()
    }

    fn radius(bed: &TestBed<GameState>) -> Option<f32> {
        bed.entity::<Circle>("Target")
            .with(|target| target.radius())
    }

    #[test]
    fn the_menu_passes_its_difficulty_and_the_level_alone_has_a_default() {
        let mut bed = start("menu");
        bed.click("Hard");
        assert_eq!(radius(&bed), Some(16.0));
        assert_eq!(radius(&start("level")), Some(36.0));
    }

    #[test]
    fn the_pause_screen_sees_its_level_and_stops_the_clock() {
        let mut bed = start("level");
        bed.press(Key::Escape);
        assert_eq!(bed.text("Title"), "Normal, paused");
        bed.advance(Duration::from_secs(20));
        bed.click("Resume");
        bed.advance(Duration::from_secs(1));
        assert_eq!(bed.text("Clock"), "14 s");
    }

    #[test]
    fn the_best_score_outlives_the_level_and_its_pause_screen() {
        let mut bed = start("level");
        bed.click("Target");
        bed.click("Target");
        bed.press(Key::Escape);
        bed.click("Leave");
        assert_eq!(bed.text("Best"), "Best score: 2");

        bed.click("Easy");
        bed.click("Target");
        bed.advance(Duration::from_secs(15));
        assert_eq!(bed.text("Best"), "Best score: 2");
        assert_eq!(bed.state().score.get(), 1);
    }
}
