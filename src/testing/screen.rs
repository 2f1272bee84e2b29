//! A test's eyes on the screen.

use super::bed::{TestBed, or_panic};
use crate::diagnostic::Diagnostic;
use crate::document::NodeRef;
use crate::platform::{DrawList, InputEvent, Rect};
use crate::state::State;

impl<S: State> TestBed<S> {
    /// Clicks the middle of a node, and runs one frame. The click goes through ordinary
    /// hit-testing, so it is for whatever is on top there.
    #[track_caller]
    pub fn click(&mut self, node: impl Into<NodeRef>) {
        self.game.viewport = self.viewport;
        self.click_at(self.game.click_point(&self.node(node)));
    }

    /// Moves the pointer to the middle of a node, and runs one frame.
    #[track_caller]
    pub fn hover(&mut self, node: impl Into<NodeRef>) {
        self.game.viewport = self.viewport;
        let point = self.game.click_point(&self.node(node));
        self.send(InputEvent::PointerMoved(point));
        self.step();
    }

    /// Types characters, all in one frame.
    #[track_caller]
    pub fn type_text(&mut self, text: &str) {
        self.events.extend(text.chars().map(InputEvent::Character));
        self.step();
    }

    /// The words that a node's `Text`, `Button` or other widget shows.
    #[track_caller]
    pub fn text(&self, node: impl Into<NodeRef>) -> String {
        let node = self.node(node);
        let missing = || Diagnostic::new(format!("{node:?} shows no text"));
        or_panic(self.game.text(&node).ok_or_else(missing))
    }

    /// A box around a node that takes up space, in window pixels.
    #[track_caller]
    pub fn bounds(&self, node: impl Into<NodeRef>) -> Rect {
        let node = self.node(node);
        self.game.guard(|world| world.lay_out());
        let missing = || Diagnostic::new(format!("{node:?} takes up no space"));
        or_panic(node.bounds_in(&self.viewport).ok_or_else(missing))
    }

    /// What a window would show now, back to front.
    pub fn drawn(&self) -> DrawList {
        self.game.draw().clone()
    }

    /// Draws as a window would, but into nothing, and gives the number of commands. Unlike
    /// [`drawn`](Self::drawn) it copies nothing, which suits measuring.
    pub fn draw(&self) -> usize {
        self.game.draw().commands().len()
    }
}
