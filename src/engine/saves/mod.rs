//! Save slots, and the undo history.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::built_in::{BuiltIn, provide};
use super::game_engine::GameEngine;
use crate::container::Binder;
use crate::diagnostic::{Diagnostic, Source};
use crate::document::{decode, parse};
use crate::platform::{MemoryStorage, Storage};
use crate::state::{History, SaveFormat, State, StateTree};

/// Named slots that each hold a save of the game's state. Inject it as `Rc<dyn Saves>`.
///
/// In a window they are files in the player's data folder. With `--headless` or `--play`, and in a
/// [`TestBed`](crate::TestBed), they stay in memory. A slot's name is 1 to 60 letters, digits,
/// spaces, `-` and `_`.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[derive(State, Default)]
/// struct Game { gold: Property<u32> }
///
/// let bed = TestBed::with_state(Game::default()).start();
/// let saves = bed.get::<dyn Saves>();
/// saves.save("quick")?;
/// bed.state().gold.set(5);
/// saves.load("quick")?;
/// assert_eq!(bed.state().gold.get(), 0);
/// # Ok::<(), Diagnostic>(())
/// ```
#[zenquad_macros::interface]
pub trait Saves {
    /// Writes the state to a slot. On an error or a crash, the slot keeps what it had.
    fn save(&self, slot: &str) -> Result<(), Diagnostic>;

    /// Takes the state from a slot, in one transaction that notifies for what differs.
    ///
    /// # Errors
    /// If the slot is empty, or its save is damaged or newer than the game. Both the state and the
    /// slot are then untouched.
    fn load(&self, slot: &str) -> Result<(), Diagnostic>;

    /// The names of the slots that hold a save, sorted.
    fn slots(&self) -> Result<Vec<String>, Diagnostic>;

    /// Empties a slot. It may be empty already.
    fn delete(&self, slot: &str) -> Result<(), Diagnostic>;

    /// Whether a slot is known to hold a save.
    fn exists(&self, slot: &str) -> bool {
        (self.slots()).is_ok_and(|slots| slots.iter().any(|name| name == slot))
    }
}

#[derive(Clone, Default)]
pub(crate) struct SaveOptions {
    pub format: SaveFormat,
    /// Where a game in a window keeps its slots, in place of the system's data folder.
    pub folder: Option<PathBuf>,
    /// The slots. Without it they are in memory, and start empty.
    pub storage: Option<Rc<dyn Storage>>,
    /// A save to take the state from before anything starts.
    pub initial: Option<Arc<Source>>,
}

impl<S: State> GameEngine<S> {
    /// The game's own version of its saves, and the migrations from older ones.
    pub fn save_format(mut self, format: SaveFormat) -> Self {
        self.config.saves.format = format;
        self
    }

    /// Keeps the player's [`Saves`] in this folder. By default they are in one named after the
    /// [`title`](Self::title), where the system keeps the player's data.
    pub fn save_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.config.saves.folder = Some(folder.into());
        self
    }
}

pub(super) fn install(binder: &mut Binder, built_in: &BuiltIn) {
    let storage = built_in.config.saves.storage.clone();
    let slots = Slots {
        tree: built_in.tree.clone(),
        storage: storage.unwrap_or_else(|| Rc::new(MemoryStorage::default())),
    };
    provide::<Rc<dyn Saves>>(binder, Rc::new(slots));
    provide(binder, Rc::new(History::new(&built_in.tree)));
}

/// Loads a save, and names a slip in a hand-edited one as it would be named in a scene.
pub(super) fn load(tree: &StateTree, save: &Arc<Source>) -> Result<(), Diagnostic> {
    let is_cut_short = !save.text.trim_end().ends_with(')');
    tree.load_source(save).map_err(|fault| match is_cut_short {
        true => fault,
        false => parse(save).err().unwrap_or(fault),
    })
}

struct Slots {
    tree: Rc<StateTree>,
    storage: Rc<dyn Storage>,
}

impl Saves for Slots {
    fn save(&self, slot: &str) -> Result<(), Diagnostic> {
        self.storage.write(slot, self.tree.to_save()?.as_bytes())
    }

    fn load(&self, slot: &str) -> Result<(), Diagnostic> {
        let empty = || Diagnostic::new(format!("there is no save in the slot `{slot}`"));
        let bytes = self.storage.read(slot)?.ok_or_else(empty)?;
        load(&self.tree, &decode(&format!("{slot}.ron"), &bytes)?)
    }

    fn slots(&self) -> Result<Vec<String>, Diagnostic> {
        self.storage.list()
    }

    fn delete(&self, slot: &str) -> Result<(), Diagnostic> {
        self.storage.delete(slot)
    }
}
