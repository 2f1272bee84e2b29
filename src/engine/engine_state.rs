//! The reserved `engine` branch of the state.

use crate::state::Property;

/// The branch `engine` of the state tree. Inject it as `Rc<EngineState>`; writing it drives the loop.
///
/// Saves, undo and the dump leave it out.
#[derive(zenquad_macros::State)]
#[non_exhaustive]
pub struct EngineState {
    /// While true, game time stands still and update hooks do not run, except for types that ask
    /// to run `WHILE_PAUSED`. Widgets, events and real-time timers go on.
    pub paused: Property<bool>,
    /// Game seconds per real second, from 0 to 1,000.
    pub time_scale: Property<f32>,
    /// The path of the current scene. Writing another replaces it at the end of the frame.
    pub scene: Property<String>,
    /// Whether the window has the keyboard's focus. Writing false releases all held keys.
    pub focused: Property<bool>,
    /// Writing true stops the game, in order, at the end of the frame.
    pub quitting: Property<bool>,
}

impl Default for EngineState {
    fn default() -> Self {
        Self {
            paused: Property::new(false),
            time_scale: Property::new(1.0),
            scene: Property::default(),
            focused: Property::new(true),
            quitting: Property::new(false),
        }
    }
}
