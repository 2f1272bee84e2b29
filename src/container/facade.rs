//! A sub-container that shows one service to the outside.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::bind::Bind;
use super::binder::{Binder, Installer};
use super::binding::Lifetime;
use super::key::Key;
use super::modifiers::Binding;
use super::plan::{Layer, Plan, Reach};
use super::request::Request;
use super::scope::Scope;
use super::slot::{Provider, ended};
use crate::diagnostic::Diagnostic;

impl<'a, I: ?Sized + 'static> Bind<'a, I> {
    /// Runs `installer` in a child context, and gives the `I` that it binds there: its facade.
    ///
    /// Each instance has a sub-container of its own, which ends with this context.
    pub fn from_subcontainer(self, installer: impl Installer) -> Binding<'a, I> {
        let (installing, site) = (self.installing.clone(), self.declaration.site.clone());
        let made = RefCell::new(Vec::<Weak<Plan>>::new());
        self.source(std::convert::identity, None, move |request| {
            // A scoped or transient facade is linked anew where it is asked for, which could go on for ever.
            made.borrow_mut().retain(|plan| plan.strong_count() > 0);
            let is_own = |plan| {
                made.borrow()
                    .iter()
                    .any(|own| own.as_ptr() == Rc::as_ptr(plan))
            };
            if request.plan.lineage().any(is_own) {
                let name = request.vertex.name;
                let fault = Diagnostic::new(format!(
                    "the sub-container of `{name}` asks for another of itself"
                ));
                request.fault(fault.help(format!("bind `{name}` inside it, and ask for that one")));
                return None;
            }
            let mut binder = Binder::new(Some(&request.plan));
            binder.installing.clone_from(&installing);
            binder.origin.context.clone_from(&site.context);
            binder.install_at(&installer, &site);
            let layer = Layer::context(format!("the sub-container of `{}`", request.vertex.name));
            let plan = request.linker.plan(binder, layer);
            made.borrow_mut().push(Rc::downgrade(&plan));
            let kept = !matches!(request.vertex.binding, Some((Lifetime::Transient, _)));
            for (_, eager) in plan
                .own_products()
                .into_iter()
                .filter(|(_, own)| own.vertex.eager.get())
            {
                // Building the facade builds these, and they are to start with the context.
                request.vertex.eager.set(kept);
                request.depend_on(
                    Key {
                        value: eager.vertex.name,
                        id: None,
                    },
                    eager,
                );
            }
            let facade = request.facade::<I>(&plan)?;
            let plan = request.linker.own(plan);
            Some(Box::new(move |parent| {
                let plan = plan.upgrade().ok_or_else(ended::<Rc<I>>)?;
                let scope = Scope::new(&plan, Some(parent));
                parent.adopt(scope.clone());
                scope.build_eager()?;
                facade.get(&scope)
            }))
        })
    }
}

impl Request<'_> {
    /// The `I` that `inner` itself binds, without the decorators that the outside adds anyway.
    pub(crate) fn facade<I: ?Sized + 'static>(
        &mut self,
        inner: &Rc<Plan>,
    ) -> Option<Provider<Rc<I>>> {
        let outer = std::mem::replace(&mut self.plan, inner.clone());
        let depth = inner.depth;
        let facade = self.under(
            |terms| (terms.reach, terms.first_decorator_depth) = (Reach::Own, depth),
            Self::one,
        );
        self.plan = outer;
        facade
    }
}
