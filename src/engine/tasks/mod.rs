//! Async tasks on game time.

#[derive(Default)]
pub(crate) struct Tasks {}
impl Tasks {
    pub fn clear(&self) {}
}
impl super::world::World {
    pub(super) fn run_tasks(self: &std::rc::Rc<Self>, _: &crate::state::queue::Hold) {}
}
