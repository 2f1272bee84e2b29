//! Bindings whose source is a scene's node or a file.

use std::convert::identity;
use std::rc::Rc;

use super::locale::Locale;
use super::session::Session;
use crate::container::{Bind, Binder, Binding, Declaration, Interface};
use crate::diagnostic::Diagnostic;
use crate::document::{Data, DataPath, NodeRef};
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

    /// Reads the value from a RON file, which is checked like a scene. `I` is marked
    /// [`#[data]`](macro@crate::data).
    pub fn from_file(self, path: impl Into<DataPath>) -> Binding<'a, I>
    where
        I: Data,
    {
        let path = path.into();
        self.source(identity, None, move |request| {
            let session = Session::required(request, "a data file")?;
            let place = session
                .mention(path.mention(), path.as_str())
                .map(|(_, place)| place);
            let before = session.mentions.borrow().len();
            let value = session.setup.library().data(
                path.as_str(),
                place.as_ref().or(request.site().place.as_ref()),
            );
            let value = value.and_then(|value| value.read::<I>(&mut session.mentions.borrow_mut()));
            let value = value.map_err(|fault| request.fault(fault)).ok()?;
            session
                .check_mentions(before, None)
                .into_iter()
                .for_each(|fault| request.fault(fault));
            Some(Box::new(move |_| Ok(Rc::new(value.clone()))))
        })
    }
}
