//! The state as a whole: paths, snapshots and saves.

mod history;
mod path;
mod save;
mod snapshot;

use std::fmt;
use std::rc::Rc;

use serde::{Serialize, Serializer};

use super::bubble::{self, join};
use super::node::{Member, Node, View};
use super::{Sealed, State, StatePath, Subscription, Watch, private};
use crate::diagnostic::{Diagnostic, short_name};
pub use history::History;
#[cfg(all(feature = "dev", feature = "window"))]
pub(crate) use path::Leaf;
pub use save::SaveFormat;
pub use snapshot::Snapshot;

/// A game's whole state, to save, load, snapshot or [watch](Watch). A clone is the same tree.
///
/// Serializing it gives every field, skipped and computed ones too, with map keys as strings.
#[derive(Clone)]
pub struct StateTree {
    /// The game's own struct.
    game: Node,
    /// The same with the reserved branch, which is where paths start.
    root: Node,
    /// Makes a new struct of the game's type.
    fresh: fn() -> Node,
    format: SaveFormat,
}

impl StateTree {
    /// The tree of `state`.
    pub fn new<S: State>(state: Rc<S>) -> Self {
        state.wire(None);
        let game = private::node(&*state);
        name_paths(&game, "");
        Self {
            root: game.clone(),
            game,
            fresh: || private::node(&S::default()),
            format: SaveFormat::default(),
        }
    }

    /// A tree with one more branch, which has paths but is in no save, snapshot or dump.
    pub(crate) fn with_reserved<S: State, R: State>(
        game: Rc<S>,
        name: &'static str,
        branch: Rc<R>,
    ) -> Result<Self, Diagnostic> {
        let mut members = game.members();
        if members.iter().any(|member| member.name == name) {
            let message = format!(
                "`{}` has a field `{name}`, but that name is reserved",
                short_name::<S>()
            );
            return Err(Diagnostic::new(message).help("give the field another name"));
        }
        branch.wire(None);
        let node = private::node(&*branch);
        name_paths(&node, name);
        members.push(Member {
            name,
            former_names: &[],
            saved: false,
            node,
        });
        Ok(Self {
            root: Node::Struct(members.into()),
            ..Self::new(game)
        })
    }
}

fn name_paths(node: &Node, path: &str) {
    match node {
        Node::Struct(members) => {
            for member in members.iter() {
                name_paths(&member.node, &join(path, member.name));
            }
        }
        Node::Holder(holder) => _ = holder.observed().signal().path.set(path.into()),
        Node::Plain(_) => {}
    }
}

impl Sealed for StateTree {}

impl Watch for StateTree {
    type Value = StatePath;

    fn watch(&self, handler: impl FnMut(&StatePath) + 'static) -> Subscription {
        bubble::watch_paths(&self.root, handler)
    }
}

impl Serialize for StateTree {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.game.value(View::All, 0) {
            Ok(value) => value.serialize(out),
            Err(fault) => Err(serde::ser::Error::custom(fault.message())),
        }
    }
}

impl fmt::Debug for StateTree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.root.value(View::All, 0) {
            Ok(value) if f.alternate() => f.write_str(&value.to_pretty_ron()),
            Ok(value) => f.write_str(&value.to_ron()),
            Err(fault) => write!(f, "<{}>", fault.message()),
        }
    }
}

#[cfg(test)]
mod tests;
