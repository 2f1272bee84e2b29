//! Tells an endless loop of jobs from a large burst, names what is in it, and cuts it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Entry, Job};
use crate::diagnostic::Diagnostic;

/// The longest chain of jobs that each caused the next.
const MAX_DEPTH: u32 = 100_000;
/// How many jobs may come from feedback, and how many may wait, beyond what a burst explains.
const MAX_WORK: usize = 1_000_000;
/// The further work that each job of a burst is allowed to cause.
const WORK_PER_CAUSE: usize = 8;
/// How much deeper a chain may go after a stop, so that clean-up which it set off can finish.
const GRACE: u32 = 16;
const MAX_SUSPECTS: usize = 16;

/// What a job inherits from the one that caused it.
#[derive(Clone, Copy, Default)]
pub(super) struct Lineage {
    /// The ancestor at the last depth that is a power of two. Meeting it again proves a cycle, as
    /// in Brent's algorithm.
    landmark: u64,
    /// 1 for a job that no other job caused.
    depth: u32,
    /// This job is its own ancestor.
    repeats: bool,
    /// This job or an ancestor repeats.
    feedback: bool,
}

struct Suspect {
    job: Rc<dyn Job>,
    depth: u32,
}

#[derive(Default)]
pub(super) struct Watchdog {
    running: Cell<Lineage>,
    pushed: Cell<bool>,
    causes: Cell<usize>,
    feedback: Cell<usize>,
    /// Set once a loop is found: jobs deeper than this are dropped, and so are repeats.
    cut: Cell<Option<u32>>,
    /// Whether anything below needs resetting.
    alert: Cell<bool>,
    suspects: RefCell<Vec<Suspect>>,
    fault: Cell<Option<Diagnostic>>,
}

impl Watchdog {
    /// The lineage of a job that is being pushed.
    #[inline]
    pub fn descend(&self, job: &Rc<dyn Job>, token: u64) -> Lineage {
        let parent = self.running.get();
        let address = Rc::as_ptr(job).addr() as u64;
        let identity = address ^ token.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let depth = parent.depth + 1;
        let repeats = identity == parent.landmark;
        let feedback = repeats || parent.feedback;
        if feedback {
            self.feedback.set(self.feedback.get() + 1);
        } else if depth <= 2 {
            self.causes.set(self.causes.get() + 1);
        }
        self.pushed.set(true);
        Lineage {
            landmark: if depth.is_power_of_two() {
                identity
            } else {
                parent.landmark
            },
            depth,
            repeats,
            feedback,
        }
    }

    pub fn is_in_feedback(&self) -> bool {
        self.running.get().feedback
    }

    #[inline]
    pub fn run(&self, entry: Entry, backlog: usize) {
        self.running.set(entry.lineage);
        let load = self.feedback.get().max(backlog);
        if entry.lineage.depth > MAX_DEPTH / 100 || load > MAX_WORK / 1000 || self.alert.get() {
            self.run_watched(entry, backlog);
        } else {
            entry.job.run(entry.token);
        }
    }

    /// Runs a job in the middle of another.
    pub fn run_within(&self, entry: Entry, backlog: usize) {
        let outer = self.running.get();
        self.run(entry, backlog);
        self.running.set(outer);
    }

    #[cold]
    fn run_watched(&self, entry: Entry, backlog: usize) {
        self.alert.set(true);
        let Lineage { depth, repeats, .. } = entry.lineage;
        let allowed = MAX_WORK.saturating_add(self.causes.get().saturating_mul(WORK_PER_CAUSE));
        let flooded = depth > 2 && backlog > allowed.saturating_mul(2);
        let circling = repeats && self.feedback.get() > allowed;
        if self.cut.get().is_none() && (flooded || circling || depth > MAX_DEPTH) {
            if repeats {
                self.suspect(entry.job.clone(), depth);
            }
            self.fault.set(Some(self.report(depth)));
            self.cut.set(Some(depth + GRACE));
        }
        if flooded {
            // No grace: the rest of this generation would multiply the backlog once more.
            self.cut.set(self.cut.get().map(|cut| cut.min(depth - 1)));
        }
        match self.cut.get() {
            Some(cut) if repeats || depth > cut => entry.job.discard(entry.token),
            None if depth > 1 => {
                self.pushed.set(false);
                entry.job.clone().run(entry.token);
                // A job that causes nothing only looks on.
                if self.pushed.get() {
                    self.suspect(entry.job, depth);
                }
            }
            _ => entry.job.run(entry.token),
        }
    }

    fn suspect(&self, job: Rc<dyn Job>, depth: u32) {
        let mut suspects = self.suspects.borrow_mut();
        let known = suspects.iter().position(|s| Rc::ptr_eq(&s.job, &job));
        let stale = known.or((suspects.len() == MAX_SUSPECTS).then_some(0));
        let stale = stale.map(|index| suspects.remove(index));
        suspects.push(Suspect { job, depth });
        drop(suspects);
        drop(stale);
    }

    fn report(&self, depth: u32) -> Diagnostic {
        let suspects = self.suspects.take();
        let recent = suspects.iter().filter(|suspect| suspect.depth >= depth / 4);
        let mut names: Vec<_> = recent.map(|suspect| suspect.job.describe()).collect();
        names.sort();
        names.dedup();
        let fault = Diagnostic::new("an endless loop of changes was stopped");
        names
            .iter()
            .fold(fault, |fault, name| fault.note(format!("in the loop: {name}")))
            .help("make a handler in the loop write only what is not settled yet, or move its work to a later frame")
    }

    /// Resets for the next drain, and gives the loop that this one stopped.
    #[inline]
    pub fn finish(&self) -> Option<Diagnostic> {
        self.running.take();
        self.causes.set(0);
        self.feedback.set(0);
        if !self.alert.replace(false) {
            return None;
        }
        self.cut.set(None);
        self.suspects.take();
        self.fault.take()
    }
}
