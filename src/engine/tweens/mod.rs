//! Tweens.

#[derive(Default)]
pub(crate) struct Tweens {}
impl Tweens {
    pub fn clear(&self) {}
}
impl super::world::World {
    pub(super) fn run_tweens(self: &std::rc::Rc<Self>, _: &crate::state::queue::Hold) {}
}
