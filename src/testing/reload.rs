//! Editing files under a game that is being tested.

use super::{TestBed, TestBedBuilder};
use crate::diagnostic::Diagnostics;
use crate::state::State;

impl<S: State> TestBedBuilder<S> {
    /// Watches the game's files as `--watch` does, by frame time. An edit is loaded within half a
    /// second, or shows in [`TestBed::broken_edit`] within a second.
    pub fn watch_files(mut self) -> Self {
        self.watch = true;
        self
    }
}

impl<S: State> TestBed<S> {
    /// Reads the game's files again and restarts its scenes, as hot reload does. The state and
    /// the project context stay.
    ///
    /// ```
    /// use zenquad::prelude::*;
    ///
    /// let files = MemoryFiles::new();
    /// files.insert("sign.ron", r#"Scene(nodes: [(entities: [Text(text: "Open")])])"#);
    /// let mut bed = TestBed::new().files(files.clone()).scene("sign.ron").start();
    ///
    /// files.insert("sign.ron", r#"Scene(nodes: [(entities: [Text(text: "Shut")])])"#);
    /// bed.reload()?;
    /// assert_eq!(bed.text("Text"), "Shut");
    /// # Ok::<(), Diagnostics>(())
    /// ```
    ///
    /// # Errors
    /// The faults of a broken edit. The game goes on.
    pub fn reload(&mut self) -> Result<(), Diagnostics> {
        self.game.reload()
    }

    /// The faults that a window would show now, in a bed that was told to
    /// [`watch_files`](TestBedBuilder::watch_files).
    pub fn broken_edit(&self) -> Option<&Diagnostics> {
        self.watcher.as_ref()?.faults()
    }
}
