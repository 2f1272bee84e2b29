//! Trigger shapes and queries.

#[derive(Default)]
pub(crate) struct Triggers {}
impl Triggers {
    pub fn clear(&self) {}
}
pub(super) fn install(_: &mut crate::Binder, _: &super::built_in::BuiltIn) {}
impl super::world::World {
    pub(super) fn detect_overlaps(self: &std::rc::Rc<Self>, _: &crate::state::queue::Hold) {}
}
