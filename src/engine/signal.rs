//! Typed events that are declared in a context.

use std::rc::Rc;

use super::compile::Session;
use super::keyed::Keyed;
use super::world::World;
use crate::container::{Binder, Bound, Declaration};
use crate::diagnostic::short_name;
use crate::state::{Event, Listen, Sealed, Subscription, unless_rolled_back};

impl Binder {
    /// Declares the [`Signal<E>`] of this context and its descendants. Each instance of a
    /// sub-container that declares one has its own.
    #[track_caller]
    pub fn signal<E: 'static>(&mut self) -> Keyed<'_> {
        let declaration = Declaration::linked::<Signal<E>>(self.site(), |request| {
            let world = Session::required(request, "a signal")?.world.clone();
            Some(Box::new(move |_| Ok(Signal::new(&world))))
        });
        Keyed(self.declare(declaration))
    }
}

/// An event that its senders and its listeners both have injected, so that neither knows the other.
///
/// ```
/// use zenquad::prelude::*;
///
/// struct Died;
///
/// #[derive(Inject)]
/// struct GameOver {
///     died: Signal<Died>,
///     engine: Rc<EngineState>,
/// }
///
/// impl Service for GameOver {
///     fn start(&self, cx: &Cx<Self>) {
///         cx.on(&self.died, |this, _| this.engine.paused.set(true));
///     }
/// }
///
/// let bed = TestBed::new()
///     .install(|binder: &mut Binder| _ = binder.signal::<Died>())
///     .service::<GameOver>()
///     .start();
/// bed.resolve::<Signal<Died>>().emit(Died);
/// assert!(bed.engine().paused.get());
/// ```
pub struct Signal<E> {
    event: Event<E>,
    world: Rc<World>,
}

impl<E: 'static> Signal<E> {
    pub(super) fn new(world: &Rc<World>) -> Self {
        Self {
            event: Event::default(),
            world: world.clone(),
        }
    }

    /// Sends it to the listeners, once the running hook returns.
    #[track_caller]
    pub fn emit(&self, event: E) {
        self.world.note_signal::<E>();
        self.event.emit(event);
    }

    /// Sends it early in the next frame, after input, to whoever is listening then.
    #[track_caller]
    pub fn emit_next_frame(&self, event: E) {
        self.world.note_signal::<E>();
        let (channel, world) = (self.event.clone(), self.world.clone());
        let send = Box::new(move || channel.emit(event));
        unless_rolled_back(move || world.next_frame.borrow_mut().push(send));
    }
}

impl<E> std::fmt::Debug for Signal<E> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&short_name::<Self>())
    }
}

impl<E> Sealed for Signal<E> {}

impl<E: 'static> Listen for Signal<E> {
    type Item = E;

    fn listen(&self, handler: impl FnMut(&E) + 'static) -> Subscription {
        self.event.listen(handler)
    }
}

impl<E: 'static> Clone for Signal<E> {
    fn clone(&self) -> Self {
        Self {
            event: self.event.clone(),
            world: self.world.clone(),
        }
    }
}

impl<E: 'static> Bound for Signal<E> {
    fn how_to_bind() -> String {
        format!(
            "declare it with `binder.signal::<{}>()`, in a context that its senders and listeners share",
            short_name::<E>()
        )
    }
}
