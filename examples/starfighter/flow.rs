//! What lasts all game: the way from screen to screen, and the best score.

use std::cell::Cell;

use zenquad::prelude::*;

use crate::{Action, Game, Phase};

#[derive(Clone)]
struct Level;

#[derive(Installer)]
struct GameInstaller {
    level: ScenePath,
    controls: ActionMap<Action>,
}

impl Installer for GameInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.actions(&self.controls);
        binder.scene::<Level>(&self.level).as_child();
        binder.service::<Director>();
        binder.service::<BestScore>();
    }
}

#[derive(Inject)]
struct Director {
    game: Rc<Game>,
    engine: Rc<EngineState>,
    actions: Rc<dyn Actions<Action>>,
    level: SceneLoader<Level>,
}

impl Service for Director {
    const WHILE_PAUSED: bool = true;

    fn start(&self, cx: &Cx<Self>) {
        cx.watch(&self.game.phase, |this, &phase| {
            this.engine.paused.set(phase == Phase::Paused);
        });
    }

    fn update(&self, _: &Cx<Self>) {
        let start = self.actions.pressed(Action::Start);
        let pause = self.actions.pressed(Action::Pause);
        let next = match self.game.phase.get() {
            Phase::Title | Phase::GameOver if start => {
                self.level.unload();
                self.level.load(Level);
                Phase::Playing
            }
            Phase::Playing if pause => Phase::Paused,
            Phase::Paused if pause || start => Phase::Playing,
            same => same,
        };
        self.game.phase.set(next);
    }
}

const SLOT: &str = "best";

/// Keeps the best score, and saves it when a run is paused or ends, or the window closes.
#[derive(Inject)]
pub struct BestScore {
    game: Rc<Game>,
    saves: Rc<dyn Saves>,
    /// The score in the slot. A save that cannot be read is never beaten, and so never lost.
    #[init(Cell::new(u32::MAX))]
    saved: Cell<u32>,
}

impl Service for BestScore {
    fn start(&self, cx: &Cx<Self>) {
        match self.saves.exists(SLOT).then(|| self.saves.load(SLOT)) {
            Some(Err(error)) => eprintln!("{error}"),
            _ => self.saved.set(self.game.best.get()),
        }
        cx.watch(&self.game.score, |this, &score| {
            this.game.best.update(|best| *best = score.max(*best));
        });
        cx.on(self.game.phase.changes(), |this, _| this.save());
    }

    fn stop(&self, _: &Cx<Self>) {
        self.save();
    }
}

impl BestScore {
    fn save(&self) {
        if self.game.best.get() > self.saved.get() {
            match self.saves.save(SLOT) {
                Ok(()) => self.saved.set(self.game.best.get()),
                Err(error) => eprintln!("{error}"),
            }
        }
    }
}
