//! Compiling a running game again, from its files as they are now.

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use super::session::{Compiler, Declarer, Session, Setup};
use super::target::{Source, Target};
use crate::container::Plan;
use crate::diagnostic::{Diagnostics, Source as Text};
use crate::engine::world::World;
use crate::state::queue;

/// Reads a data file again, and gives the step that hands out the new value.
pub(super) type Reread = Box<dyn Fn(&Session) -> Result<Box<dyn FnOnce()>, Diagnostics>>;

/// What a game keeps so that it can be compiled again. The project's plan never is.
#[derive(Default)]
pub(crate) struct Again {
    /// The files that were given to the library, and not read by it.
    pub outside: RefCell<Vec<Arc<Text>>>,
    /// What the project's own installers declare.
    pinned: RefCell<Vec<Weak<Target>>>,
    /// The data files of the project's bindings.
    data: RefCell<Vec<Reread>>,
    /// During a reload, the targets under the project that nothing has led to yet.
    stale: RefCell<Vec<Rc<Target>>>,
}

impl Again {
    pub(super) fn pin<'a>(&self, targets: impl Iterator<Item = &'a Rc<Target>>) {
        self.pinned.borrow_mut().extend(targets.map(Rc::downgrade));
    }

    /// Has a data file read at each reload, unless `plan` is one that a reload replaces anyway.
    pub(super) fn follow(&self, plan: &Rc<Plan>, reread: Reread) {
        if (plan.attached::<Declarer>()).is_some_and(|declarer| declarer.within.len() == 1) {
            self.data.borrow_mut().push(reread);
        }
    }

    /// Says whether `target` is still to be compiled again, which it then no longer is.
    pub(super) fn claim(&self, target: &Rc<Target>) -> bool {
        let mut stale = self.stale.borrow_mut();
        let index = stale.iter().position(|one| Rc::ptr_eq(one, target));
        index.map(|index| stale.swap_remove(index)).is_some()
    }

    fn is_pinned(&self, target: &Rc<Target>) -> bool {
        // Only scenes are put under the project from elsewhere.
        !matches!(target.source, Source::Scene(_))
            || (self.pinned.borrow().iter()).any(|pinned| pinned.as_ptr() == Rc::as_ptr(target))
    }
}

impl Setup {
    /// Gives new blueprints to what `project` declares, to the scenes `in_use`, and to all that
    /// those lead to. Scenes that nothing leads to any more are forgotten. After a fault, all is
    /// as it was.
    pub fn compile_again(
        self: &Rc<Self>,
        world: &Rc<World>,
        project: &Rc<Plan>,
        in_use: &[Rc<Target>],
        found_already: Diagnostics,
    ) -> Result<(), Diagnostics> {
        let library = Self::empty_library(&self.files, &self.limits, &self.registry);
        (self.again.outside.borrow().iter()).for_each(|text| library.add(text.clone()));
        let before = self.library.replace(library);
        let declared = project.declared();
        self.again.stale.replace(declared.borrow().clone());

        let mut compiler = Compiler::new(world, self, Some(project));
        let mut faults = found_already;
        let mut updates = Vec::new();
        for reread in self.again.data.borrow().iter() {
            updates.extend(reread(&compiler.session).map_err(|found| faults.append(found)));
        }
        let mut roots = declared.borrow().clone();
        roots.retain(|target| self.again.is_pinned(target));
        for target in roots.iter().chain(in_use) {
            if self.again.claim(target) {
                compiler.compile(target);
            }
        }
        // Sounds are read both ways, and the compiler's fault has the better place.
        for fault in faults.iter() {
            if !compiler.has_fault(fault.message()) {
                compiler.fault(fault.clone());
            }
        }

        let unreached = self.again.stale.take();
        if let Err(faults) = compiler.finish() {
            self.library.replace(before);
            return Err(faults);
        }
        let is_reached = |target: &Rc<Target>| !unreached.iter().any(|one| Rc::ptr_eq(one, target));
        declared.borrow_mut().retain(is_reached);
        queue::hold(|| updates.into_iter().for_each(|update| update()));
        Ok(())
    }
}

impl Plan {
    /// The targets that are declared in the same file as this plan's context.
    pub fn declared(self: &Rc<Self>) -> Rc<RefCell<Vec<Rc<Target>>>> {
        let declarer = self.attached::<Declarer>();
        (declarer.and_then(|declarer| declarer.declared.upgrade())).unwrap_or_default()
    }
}
