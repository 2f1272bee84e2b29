//! Bindings whose source is a scene's node or a file.

use std::convert::identity;

use super::locale::Locale;
use super::session::Session;
use crate::container::{Bind, Binder, Binding, Declaration, Interface};
use crate::diagnostic::Diagnostic;
use crate::document::NodeRef;
use crate::engine::entity::Handle;
use crate::engine::keyed::Keyed;

impl Binder {
    /// Answers requests for `Handle<T>` with the entity on `node`, by its type or by an interface.
    #[track_caller]
    pub fn entity<T: Interface + ?Sized>(&mut self, node: impl Into<NodeRef>) -> Keyed<'_> {
        let node = node.into();
        let declaration = Declaration::linked::<Handle<T>>(self.site(), move |request| {
            Session::required(request, "an entity binding")?;
            let locale = request.attached::<Locale>()?;
            let ordinal = locale.entities_at::<T>(request, &node, false)?.pop()?;
            Some(locale.handle(ordinal))
        });
        Keyed(self.declare(declaration))
    }
}

impl<'a, I: ?Sized + 'static> Bind<'a, I> {
    /// Gives the `I` that the sub-container on `node` binds: its facade.
    pub fn from_node(self, node: impl Into<NodeRef>) -> Binding<'a, I> {
        let node = node.into();
        self.source(identity, None, move |request| {
            Session::required(request, "a node's facade")?;
            let locale = request.attached::<Locale>()?;
            let index = locale.resolve(request, &node)?;
            let Some(plan) = locale.context_on(index) else {
                let fault = Diagnostic::new(format!("node `{node}` has no sub-container"));
                request
                    .fault(fault.help("give the node `installers`, one of which binds the facade"));
                return None;
            };
            let (facade, instance) = (request.facade::<I>(&plan)?, locale.instance().clone());
            Some(Box::new(move |scope| {
                facade.get(&instance.get(scope)?.scope_at(index))
            }))
        })
    }
}
