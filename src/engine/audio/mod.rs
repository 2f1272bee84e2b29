//! Sound and music.

#[derive(Default)]
pub(crate) struct Mixer {}
impl Mixer {
    pub fn clear(&self) {}
}
pub(super) fn install(_: &mut crate::Binder, _: &super::built_in::BuiltIn) {}
#[derive(Clone, Default)]
pub(crate) struct AudioOptions {
    pub speaker: Option<std::rc::Rc<dyn crate::platform::Speaker>>,
}
pub(super) fn check_sound(
    _: &super::world::World,
    _: &super::compile::Setup,
    _: &str,
) -> Result<(), crate::Diagnostic> {
    Ok(())
}
