//! The loop's calls to the inspector, in a build that has none.

use super::world::World;
use crate::graph::NodeId;
use crate::platform::DrawCommand;

#[derive(Default)]
pub(crate) struct Probe {}

impl Probe {
    pub fn lap(&self, _phase: &'static str) {}

    pub fn begin_picture(&self) -> bool {
        false
    }

    pub fn drew(&self, _node: NodeId, _commands: &[DrawCommand]) {}
}

impl World {
    pub(super) fn note_signal<E>(&self) {}
}
