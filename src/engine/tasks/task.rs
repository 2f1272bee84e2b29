//! One task, and its own view of the clocks.

use std::cell::{Cell, RefCell};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Wake, Waker};

use slotmap::DefaultKey;

use crate::engine::owner::{Ongoing, Ticket};
use crate::engine::time::{Ticks, TimeBase};
use crate::engine::world::World;
use crate::state::queue::{self, Hold};

const BASES: [TimeBase; 2] = [TimeBase::Game, TimeBase::Real];

/// The serial and the key of each task that wants polling. Any thread may add to it.
#[derive(Default)]
pub(super) struct Woken(Mutex<Vec<(u64, DefaultKey)>>);

impl Woken {
    pub fn swap(&self, other: &mut Vec<(u64, DefaultKey)>) {
        let mut list = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::swap(&mut *list, other);
    }
}

struct Bell {
    woken: Arc<Woken>,
    entry: (u64, DefaultKey),
    is_listed: AtomicBool,
}

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        if !self.is_listed.swap(true, Ordering::SeqCst) {
            let list = self.woken.0.lock();
            (list.unwrap_or_else(PoisonError::into_inner)).push(self.entry);
        }
    }
}

type Body = Pin<Box<dyn Future<Output = ()>>>;

pub(super) struct Task {
    world: Rc<World>,
    ticket: Ticket,
    owner_lives: Box<dyn Fn() -> bool>,
    body: RefCell<Body>,
    bell: Arc<Bell>,
    /// Both clocks as they were when it was suspended.
    suspended_at: Cell<Option<[Ticks; 2]>>,
    /// The time on each clock that it has spent suspended.
    missed: Cell<[Ticks; 2]>,
    /// How long ago the delay ended that this poll is for. The next one counts from then.
    late: [Cell<Ticks>; 2],
}

impl Task {
    pub fn start(
        world: &Rc<World>,
        ticket: Ticket,
        owner_lives: Box<dyn Fn() -> bool>,
        body: Body,
    ) -> Rc<Self> {
        let task = Rc::new_cyclic(|task| Self {
            bell: Arc::new(Bell {
                woken: world.tasks.woken.clone(),
                entry: (
                    world.serial(),
                    world.tasks.all.borrow_mut().insert(task.clone()),
                ),
                is_listed: AtomicBool::new(false),
            }),
            world: world.clone(),
            ticket,
            owner_lives,
            body: RefCell::new(body),
            suspended_at: Cell::new(None),
            missed: Cell::default(),
            late: Default::default(),
        });
        task.poll_soon();
        task
    }

    fn poll_soon(self: &Rc<Self>) {
        let task = Rc::downgrade(self);
        queue::defer(move || task.upgrade().iter().for_each(Self::poll));
    }

    pub fn poll_woken(self: &Rc<Self>) {
        self.bell.is_listed.store(false, Ordering::SeqCst);
        self.poll();
    }

    /// Must be called with no entity borrowed.
    pub fn poll(self: &Rc<Self>) {
        if !self.may_run() {
            return;
        }
        let _hold = Hold::new();
        let Ok(mut body) = self.body.try_borrow_mut() else {
            return self.bell.clone().wake();
        };
        self.late.iter().for_each(|late| _ = late.take());
        let outer = self.world.tasks.current.replace(Rc::downgrade(self));
        let waker = Waker::from(self.bell.clone());
        let progress = body.as_mut().poll(&mut Context::from_waker(&waker));
        self.world.tasks.current.replace(outer);
        if progress.is_ready() {
            self.ticket.cancel();
        }
    }

    /// False once it has been cancelled or suspended or its owner despawned, even by itself.
    pub fn may_run(&self) -> bool {
        self.ticket.is_live()
            && self.suspended_at.get().is_none()
            && !self.world.has_failed()
            && (self.owner_lives)()
    }

    /// A clock, less the time for which the task was suspended.
    pub fn now(&self, base: TimeBase) -> Ticks {
        (self.world.clock.now(base)).minus(self.missed.get()[base as usize])
    }

    pub fn late(&self, base: TimeBase) -> &Cell<Ticks> {
        &self.late[base as usize]
    }
}

impl Ongoing for Task {
    fn suspend(&self) {
        let now = BASES.map(|base| self.world.clock.now(base));
        self.suspended_at.update(|since| since.or(Some(now)));
    }

    fn resume(self: Rc<Self>) {
        if let Some(since) = self.suspended_at.take() {
            self.missed.set(BASES.map(|base| {
                let gap = self.world.clock.now(base).minus(since[base as usize]);
                self.missed.get()[base as usize].plus(gap)
            }));
            // It may have been woken meanwhile.
            self.poll_soon();
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.world.tasks.all.borrow_mut().remove(self.bell.entry.1);
    }
}
