//! The order in which one phase of a frame calls services and entities.

use std::cell::RefCell;
use std::rc::Rc;

use super::running::{Call, Running};
use crate::engine::world::{Phase, World};
use crate::state::queue::Hold;

#[derive(Default)]
pub(crate) struct Schedule {
    /// For each phase, by priority and then by when they started.
    lists: [RefCell<Vec<Rc<Running>>>; 3],
    /// Started or resumed since this frame began.
    waiting: RefCell<Vec<Rc<Running>>>,
}

impl Schedule {
    /// Lets the loop call `service` from the next frame on.
    pub(super) fn enlist(&self, service: Rc<Running>) {
        let mut waiting = self.waiting.borrow_mut();
        if waiting.len() == waiting.capacity() {
            waiting.retain(|service| service.may_run());
            let live = waiting.len();
            waiting.reserve(live);
        }
        waiting.push(service);
    }

    pub fn begin_frame(&self) {
        let mut waiting = self.waiting.borrow_mut();
        waiting.retain(|service| service.may_run());
        waiting.iter().for_each(|service| service.armed.set(true));
        for phase in Phase::ALL {
            let mut list = self.lists[phase as usize].borrow_mut();
            list.retain(|service| {
                let stays = service.armed.get() && !service.unused.has(phase);
                service.listed[phase as usize].set(stays);
                stays
            });
            let before = list.len();
            let joins = |service: &&Rc<Running>| {
                !service.unused.has(phase) && !service.listed[phase as usize].replace(true)
            };
            list.extend(waiting.iter().filter(joins).cloned());
            if list.len() > before {
                list.sort_by_key(|service| (service.priority, service.started()));
            }
        }
        waiting.clear();
    }

    pub fn clear(&self) {
        self.lists
            .iter()
            .chain([&self.waiting])
            .for_each(|list| drop(list.take()));
    }
}

impl World {
    /// Calls one hook on everything that is running, by priority. At equal priority services go first.
    pub(in crate::engine) fn run_phase(&self, phase: Phase, paused: bool, hold: &Hold) {
        // Only `begin_frame` changes a list, so this borrow is safe across the hooks.
        let services = self.services.lists[phase as usize].borrow();
        let mut services = services.iter().peekable();
        let mut run_services_up_to = |priority: i32| {
            while let Some(service) = services.next_if(|service| service.priority <= priority) {
                if service.armed.get() && (service.while_paused || !paused) {
                    service.call(Call::Phase(phase));
                    hold.flush();
                }
            }
        };
        for store in self.stores.ordered().iter() {
            let kind = store.kind();
            if !kind.unused.has(phase) && (kind.while_paused || !paused) {
                run_services_up_to(kind.order.0);
                store.run(phase, hold);
            }
        }
        run_services_up_to(i32::MAX);
    }
}
