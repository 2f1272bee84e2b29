//! The life of one entity, whatever its type.

use std::any::Any;
use std::rc::Rc;

use glam::Vec2;

use super::handle::Handle;
use super::hooks::Entity;
use super::page::{AnyPage, Cold, Hook, Hot, Page, Stage, view_of};
use super::store::Kind;
use crate::engine::view::Canvas;
use crate::graph::NodeId;

/// An entity of any type, as the engine itself refers to one.
#[derive(Clone)]
pub(crate) struct EntityRef {
    pub page: Rc<dyn AnyPage>,
    pub index: u32,
    pub generation: u32,
}

impl EntityRef {
    pub fn handle<I: ?Sized + 'static>(&self) -> Option<Handle<I>> {
        Some(Handle::new(
            view_of(&self.page)?,
            self.index,
            self.generation,
        ))
    }

    pub fn stage(&self) -> Stage {
        self.page.head().stage(self.index, self.generation)
    }

    pub fn kind(&self) -> &Kind {
        &self.page.head().kind
    }

    pub fn node(&self) -> NodeId {
        self.hot().node.get()
    }

    /// When it was placed, which orders the entities of one node.
    pub fn born(&self) -> u64 {
        self.cold().born.get()
    }

    /// The room that it has asked for.
    pub fn size(&self) -> Option<Vec2> {
        (self.cold().size.get()).filter(|_| self.stage() == Stage::Live)
    }

    /// Calls its `draw`, and gives whether its type has one.
    #[inline]
    pub fn draw(&self, canvas: &mut Canvas) -> bool {
        let head = self.page.head();
        if head.kind.draws.get() && head.stage(self.index, self.generation) == Stage::Live {
            self.page.draw(self.index, canvas);
            head.kind.draws.set(!std::mem::take(&mut canvas.unused));
        }
        head.kind.draws.get()
    }

    /// When it started, if it has.
    pub fn started(&self) -> Option<u64> {
        Some(self.cold().started.get()).filter(|&serial| serial > 0)
    }

    /// Brings it in line with a node that is active, or is not, and gives the hook that it is due.
    pub fn sync(&self, active: bool) -> Option<Hook> {
        let head = self.page.head();
        let cold = &head.cold[self.index as usize];
        self.set_suspended(!active);
        if cold.started.get() == 0 {
            return active.then(|| {
                cold.started.set(head.world.serial());
                head.world.view.flags_changed();
                Hook::Start
            });
        }
        (cold.told_inactive.replace(!active) == active).then_some(Hook::ActiveChanged(active))
    }

    pub fn set_suspended(&self, suspended: bool) {
        let cold = self.cold();
        if cold.suspended.replace(suspended) == suspended {
            return;
        }
        if suspended {
            self.set_running(false);
        }
        let owner = cold.owner.borrow().clone();
        if let Some(owner) = owner {
            owner.set_suspended(suspended);
        }
    }

    /// Lets the loop call it, if it is still there and active.
    pub fn arm(&self) {
        if self.stage() == Stage::Live && !self.cold().suspended.get() {
            self.set_running(true);
        }
    }

    pub fn doom(&self) {
        self.hot().stage.set(Stage::Doomed);
        self.set_running(false);
    }

    pub fn call(&self, hook: Hook) {
        self.page.clone().call(self.index, hook);
    }

    /// Drops it, with all that it owns, and lets the cell be used again.
    pub fn free(&self) {
        let head = self.page.head();
        let hot = &head.hot[self.index as usize];
        hot.stage.set(Stage::Free);
        head.world.view.flags_changed();
        if let Some(owner) = head.cold[self.index as usize].owner.take() {
            owner.end();
        }
        self.page.drop_value(self.index);
        // A cell that has used up its generations is retired, so that no handle can ever revive.
        if let Some(next) = self.generation.checked_add(1) {
            hot.generation.set(next);
            head.kind.free.borrow_mut().push((head.number, self.index));
        }
    }

    pub(super) fn typed<T: Entity>(&self) -> &Page<T> {
        (&*self.page as &dyn Any)
            .downcast_ref()
            .expect("a placer reserved this in its own store")
    }

    fn set_running(&self, running: bool) {
        if self.hot().running.replace(running) != running {
            self.page
                .head()
                .running
                .update(|count| if running { count + 1 } else { count - 1 });
        }
    }

    fn hot(&self) -> &Hot {
        &self.page.head().hot[self.index as usize]
    }

    fn cold(&self) -> &Cold {
        &self.page.head().cold[self.index as usize]
    }
}
