//! What properties, lists, maps and computed values share: a version, a name, and read tracking.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::channel::Channel;
use super::{Subscription, queue};

/// The things that a computation read, each with its version at the time.
pub(super) type Reads = Vec<(Rc<dyn Observed>, u64)>;

thread_local! {
    /// Counts writes and announcements, so that "nothing has happened since" is one comparison.
    static CLOCK: Cell<u64> = const { Cell::new(1) };
    /// The number of the running computation, or 0.
    static READER: Cell<u64> = const { Cell::new(0) };
    static READERS: Cell<u64> = const { Cell::new(0) };
    static READS: RefCell<Reads> = const { RefCell::new(Vec::new()) };
}

pub(super) fn now() -> u64 {
    CLOCK.get()
}

#[inline]
pub(super) fn tick() -> u64 {
    CLOCK.with(|clock| {
        clock.set(clock.get() + 1);
        clock.get()
    })
}

pub trait Observed: Any {
    fn signal(&self) -> &Signal;

    /// What to call it when it is in no state struct.
    fn kind(&self) -> String;

    /// Brings the version up to date.
    fn refresh(self: Rc<Self>) {}

    fn describe(&self) -> String {
        let signal = self.signal();
        let name = signal.path.get().map(|path| &**path).or(signal.field.get());
        name.map_or_else(|| self.kind(), |name| format!("`{name}`"))
    }
}

#[derive(Default)]
pub struct Signal {
    version: Cell<u64>,
    last_reader: Cell<u64>,
    taps: OnceCell<Rc<Channel<()>>>,
    /// The dotted path, for what has a fixed place in a tree.
    pub path: OnceCell<Box<str>>,
    /// `Struct.field`, for what is in a state struct.
    pub field: Cell<Option<&'static str>>,
}

impl Signal {
    pub fn version(&self) -> u64 {
        self.version.get()
    }

    /// Records a write, which may yet be rolled back.
    #[inline]
    pub fn touch(&self) {
        self.version.set(tick());
    }

    /// Records a new result, which is no write: whatever depends on it checks its version anyway.
    pub fn advance(&self) {
        self.version.set(self.version.get() + 1);
    }

    /// Has `tap` called during each announcement, before any handler runs.
    pub fn tap(&self, mut tap: impl FnMut() + 'static) -> Subscription {
        self.taps.get_or_init(Channel::new).listen(move |()| tap())
    }

    /// Announces a write that is final. The queue must be held.
    #[inline]
    pub fn announce(&self) {
        if self.taps.get().is_some() {
            tick();
            self.relay();
        }
    }

    /// Passes on an announcement.
    #[inline(never)]
    pub fn relay(&self) {
        if let Some(taps) = self.taps.get() {
            taps.call_now(&());
        }
    }
}

/// Tells the running computation, if any, that it depends on `source`.
#[inline]
pub(super) fn note_read<S: Observed>(source: &Rc<S>) {
    let reader = READER.get();
    if reader != 0 && source.signal().last_reader.replace(reader) != reader {
        let version = source.signal().version();
        READS.with_borrow_mut(|reads| reads.push((source.clone(), version)));
    }
}

/// Runs `compute`, and adds what it read to `reads`.
pub(super) fn track<T>(reads: &mut Reads, compute: impl FnOnce() -> T) -> T {
    struct Outer<'a>(u64, &'a mut Reads);

    impl Drop for Outer<'_> {
        fn drop(&mut self) {
            READER.set(self.0);
            READS.with_borrow_mut(|reads| std::mem::swap(reads, self.1));
        }
    }

    READERS.set(READERS.get() + 1);
    READS.with_borrow_mut(|outer| std::mem::swap(outer, reads));
    let _outer = Outer(READER.replace(READERS.get()), reads);
    compute()
}

/// Whether going from `a` to `b` is no change.
#[inline]
#[expect(clippy::eq_op, reason = "finds values that hold a NaN")]
pub(super) fn same<T: PartialEq + 'static>(a: &T, b: &T) -> bool {
    let is_float = |value: &dyn Any| value.is::<f32>() || value.is::<f64>();
    // Two larger values that both hold a NaN may differ elsewhere, and `==` cannot tell. They count
    // as different, except where that would keep a loop going.
    a == b || (a != a && b != b && (is_float(a) || queue::is_in_feedback()))
}
