//! What the player means, whichever control says it.

use std::rc::Rc;

use glam::Vec2;

use super::control::HELD;
use super::{ActionMap, Control, Input};
use crate::container::Binder;
use crate::state::Property;

/// The game's actions, as a service. [`Binder::actions`] binds it; inject it as
/// `Rc<dyn Actions<A>>`.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[zenquad::data]
/// enum Action { Left, Right }
///
/// let map = ActionMap::new().with(Action::Left, [Key::A]).with(Action::Right, [Key::D]);
/// let mut bed = TestBed::new().install(move |binder: &mut Binder| binder.actions(&map)).start();
/// bed.key_down(Key::A);
/// assert_eq!(bed.get::<dyn Actions<Action>>().axis(Action::Left, Action::Right), -1.0);
/// ```
///
/// A press or a release counts for one frame, and in `fixed_update` for exactly one step.
#[zenquad_macros::interface]
pub trait Actions<A> {
    /// How hard its strongest control is pushed, from 0 to 1.
    fn strength(&self, action: A) -> f32;

    /// Whether it has just begun to be held.
    fn pressed(&self, action: A) -> bool;

    /// Whether it has just ceased to be held.
    fn released(&self, action: A) -> bool;

    /// Whether its strength is at least a half.
    fn held(&self, action: A) -> bool {
        self.strength(action) >= HELD
    }

    /// Two opposite actions as one number, from -1 to 1.
    fn axis(&self, negative: A, positive: A) -> f32 {
        self.strength(positive) - self.strength(negative)
    }

    /// Four actions as a direction with y down. It is no longer than 1, even on a diagonal.
    fn vector(&self, left: A, right: A, up: A, down: A) -> Vec2 {
        Vec2::new(self.axis(left, right), self.axis(up, down)).clamp_length_max(1.0)
    }
}

/// Reads and changes the controls of each action. [`Binder::actions`] binds it; inject it as
/// `Rc<Controls<A>>`.
pub struct Controls<A> {
    input: Rc<dyn Input>,
    defaults: ActionMap<A>,
    changes: Box<dyn Changes<A>>,
}

/// Where the player's changes to the map are kept.
trait Changes<A> {
    fn property(&self) -> &Property<ActionMap<A>>;
}

impl<A> Changes<A> for Property<ActionMap<A>> {
    fn property(&self) -> &Self {
        self
    }
}

impl<A, S> Changes<A> for (Rc<S>, fn(&S) -> &Property<ActionMap<A>>) {
    fn property(&self) -> &Property<ActionMap<A>> {
        (self.1)(&self.0)
    }
}

impl<A: Clone + PartialEq + 'static> Controls<A> {
    /// The controls that work an action now.
    pub fn of(&self, action: A) -> Vec<Control> {
        self.read(&action, <[_]>::to_vec)
    }

    /// The actions that a control works now, for a menu that warns of clashes.
    pub fn actions_of(&self, control: &Control) -> Vec<A> {
        let mut map = self.defaults.clone();
        for (action, controls) in self.changes.property().get().iter() {
            map.set(action.clone(), controls.to_vec());
        }
        let worked = map.iter().filter(|(_, all)| all.contains(control));
        worked.map(|(action, _)| action.clone()).collect()
    }

    /// Gives an action these controls in place of those that it has.
    pub fn rebind(&self, action: A, controls: impl IntoIterator<Item: Into<Control>>) {
        let controls = controls.into_iter().map(Into::into).collect();
        (self.changes.property()).update(|changes| changes.set(action, controls));
    }

    /// Undoes all rebinding.
    pub fn reset(&self) {
        self.changes.property().set(ActionMap::new());
    }

    fn read<R>(&self, action: &A, read: impl FnOnce(&[Control]) -> R) -> R {
        self.changes.property().with(|changes| {
            let controls = changes.get(action).or_else(|| self.defaults.get(action));
            read(controls.unwrap_or_default())
        })
    }

    /// Whether a control had this edge, with no other holding the action all the while.
    fn edge(&self, action: &A, had: fn(&(dyn Input + 'static), &Control) -> bool) -> bool {
        let input = &*self.input;
        self.read(action, |controls| {
            controls.iter().any(|control| had(input, control))
                && !(controls.iter())
                    .any(|control| input.strength(control) >= HELD && !had(input, control))
        })
    }
}

impl<A: Clone + PartialEq + 'static> Actions<A> for Controls<A> {
    fn strength(&self, action: A) -> f32 {
        self.read(&action, |controls| {
            let each = controls.iter().map(|control| self.input.strength(control));
            each.fold(0.0, f32::max)
        })
    }

    fn pressed(&self, action: A) -> bool {
        self.edge(&action, Input::pressed)
    }

    fn released(&self, action: A) -> bool {
        self.edge(&action, Input::released)
    }
}

impl Binder {
    /// Binds [`Actions<A>`] and [`Controls<A>`] with this map. Rebinding lasts as long as the
    /// context.
    #[track_caller]
    pub fn actions<A: Clone + PartialEq + 'static>(&mut self, map: &ActionMap<A>) {
        let map = map.clone();
        self.bind::<Controls<A>>()
            .from_fn(move |input: Rc<dyn Input>| Controls {
                input,
                defaults: map.clone(),
                changes: Box::new(Property::new(ActionMap::new())),
            });
        self.bind::<dyn Actions<A>>().to_binding::<Controls<A>>();
    }

    /// Like [`actions`](Self::actions), but keeps what the player rebinds in a property of the
    /// state `S`, so that it outlives the scene and is saved with the rest.
    #[track_caller]
    pub fn saved_actions<A: Clone + PartialEq + 'static, S: 'static>(
        &mut self,
        map: &ActionMap<A>,
        changes: fn(&S) -> &Property<ActionMap<A>>,
    ) {
        let map = map.clone();
        self.bind::<Controls<A>>()
            .from_fn(move |input: Rc<dyn Input>, state: Rc<S>| Controls {
                input,
                defaults: map.clone(),
                changes: Box::new((state, changes)),
            });
        self.bind::<dyn Actions<A>>().to_binding::<Controls<A>>();
    }
}
