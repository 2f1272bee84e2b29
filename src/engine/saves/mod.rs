//! Save slots.

#[derive(Clone, Default)]
pub(crate) struct SaveOptions {
    pub format: Option<std::rc::Rc<dyn Fn(crate::StateTree) -> crate::StateTree>>,
}
pub(super) fn install(_: &mut crate::Binder, _: &super::built_in::BuiltIn) {}
