//! Layout, hit-testing and drawing.

use std::rc::Rc;

use super::{built_in::BuiltIn, compile::Setup, world::World};
use crate::{container::Binder, diagnostic::Diagnostic, platform::InputEvent};

#[derive(Default)]
pub(crate) struct View {}
#[derive(Clone, Default)]
pub(crate) struct ViewOptions {
    pub pixel_art: bool,
}
pub(super) fn install(_: &mut Binder, _: &BuiltIn) {}
pub(super) fn check_image(_: &World, _: &Setup, _: &str) -> Result<(), Diagnostic> {
    Ok(())
}
pub(super) fn check_font(_: &World, _: &Setup, _: &str) -> Result<(), Diagnostic> {
    Ok(())
}
impl View {
    pub fn clear(&self) {}
    pub fn flags_changed(&self) {}
}
impl World {
    pub(super) fn offer_to_widgets(self: &Rc<Self>, _: &InputEvent) -> bool {
        false
    }
    pub(super) fn lay_out(self: &Rc<Self>) {}
}
impl super::game::Game {
    pub fn draw(&self) -> impl std::ops::Deref<Target = crate::platform::DrawList> {
        Box::<crate::platform::DrawList>::default()
    }
    pub fn bounds(&self, _: &super::Node) -> Option<crate::platform::Rect> {
        None
    }
}
