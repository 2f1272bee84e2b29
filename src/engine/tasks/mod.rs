//! Async tasks on game time.

mod task;
mod threads;
mod waits;

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use slotmap::{DefaultKey, SlotMap};

use super::cx::{Cx, EntityCx, Plays};
use super::entity::{Entity, Handle};
use super::owner::Ticket;
use super::world::World;
use crate::state::queue::Hold;
use task::{Task, Woken};
pub(crate) use threads::Arrival;
use threads::Threads;

impl<T: 'static> Cx<T> {
    /// Starts an `async` task, which ends when this service does.
    ///
    /// It runs up to its first `await` once the running hook returns. It can then wait for a
    /// [`delay`](Self::delay), the [`next_frame`](Self::next_frame), the [`next`](Self::next) event,
    /// [`until`](Self::until) a value suits it, or for work [`on_thread`](Self::on_thread).
    ///
    /// ```
    /// use zenquad::prelude::*;
    ///
    /// #[derive(Inject)]
    /// struct Countdown {
    ///     #[init]
    ///     shown: Property<u32>,
    /// }
    ///
    /// impl Service for Countdown {
    ///     fn start(&self, cx: &Cx<Self>) {
    ///         cx.task(async |this, cx| {
    ///             for number in [3, 2, 1] {
    ///                 this.shown.set(number);
    ///                 cx.delay(Duration::from_secs(1)).await;
    ///             }
    ///         });
    ///     }
    /// }
    ///
    /// let mut bed = TestBed::new().service::<Countdown>().start();
    /// bed.advance(Duration::from_secs(1));
    /// assert_eq!(bed.get::<Countdown>().shown.get(), 2);
    /// ```
    pub fn task(&self, body: impl AsyncFnOnce(Rc<T>, Self) + 'static) -> Ticket {
        let cx = self.clone();
        self.own_task(async move {
            if let Some(this) = cx.target.service() {
                body(this, cx).await;
            }
        })
    }
}

impl<T: Entity> EntityCx<T> {
    /// Starts an `async` task, as a service does. It is handed the entity's [`Handle`], since an
    /// entity cannot stay borrowed across an `await`. It ends with the entity, and stands still
    /// while the node is inactive.
    pub fn task(&self, body: impl AsyncFnOnce(Handle<T>, Self) + 'static) -> Ticket {
        let cx = self.clone();
        self.own_task(async move { body(cx.handle(), cx).await })
    }
}

impl<T: 'static, Role: Plays<T>> Cx<T, Role> {
    fn own_task(&self, future: impl Future<Output = ()> + 'static) -> Ticket {
        let target = self.target.clone();
        let owner_lives = Box::new(move || {
            let mut lives = false;
            Role::call(&target, |_| lives = true);
            lives
        });
        self.own(|ticket| Task::start(&self.node.world, ticket, owner_lives, Box::pin(future)))
    }
}

/// The game's executor. Owners keep the tasks.
#[derive(Default)]
pub(crate) struct Tasks {
    all: RefCell<SlotMap<DefaultKey, Weak<Task>>>,
    woken: Arc<Woken>,
    /// Swapped with the list in `woken`, so that neither is allocated again.
    batch: RefCell<Vec<(u64, DefaultKey)>>,
    /// The one that is being polled.
    current: RefCell<Weak<Task>>,
    pub threads: Threads,
}

impl Tasks {
    pub fn clear(&self) {
        self.threads.clear();
    }

    fn current(&self) -> Option<Rc<Task>> {
        self.current.borrow().upgrade()
    }
}

impl World {
    /// Polls the tasks that have been woken, oldest first. One that is woken meanwhile waits for
    /// the next frame.
    pub(super) fn run_tasks(self: &Rc<Self>, hold: &Hold) {
        self.tasks.threads.deliver(self.clock.frame());
        let mut batch = self.tasks.batch.take();
        self.tasks.woken.swap(&mut batch);
        batch.sort_unstable();
        for (_, key) in batch.drain(..) {
            let task = self.tasks.all.borrow().get(key).and_then(Weak::upgrade);
            if let Some(task) = task {
                task.poll_woken();
            }
            hold.flush();
        }
        self.tasks.batch.replace(batch);
    }
}
