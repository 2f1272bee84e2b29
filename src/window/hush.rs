//! macroquad reports a missing display or sound device by panicking. This keeps those panics off
//! standard error, and lets every other one through.

use std::panic;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

pub(super) struct Hush(Arc<Mutex<Heard>>);

#[derive(Default)]
struct Heard {
    listening: bool,
    message: Option<String>,
    sound_died: bool,
}

fn lock(heard: &Mutex<Heard>) -> MutexGuard<'_, Heard> {
    heard.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Hush {
    /// Wraps the panic hook, for the rest of the process.
    pub fn install() -> Self {
        let heard = Arc::new(Mutex::new(Heard::default()));
        let (shared, owner, outer) = (heard.clone(), thread::current().id(), panic::take_hook());
        panic::set_hook(Box::new(move |info| {
            let is_owner = thread::current().id() == owner;
            let mut heard = lock(&shared);
            if !is_owner
                && info
                    .location()
                    .is_some_and(|at| at.file().contains("quad-snd"))
            {
                heard.sound_died = true;
            } else if is_owner && heard.listening && cfg!(panic = "unwind") {
                heard.message = Some(info.payload_as_str().unwrap_or("no cause given").to_owned());
            } else {
                drop(heard);
                outer(info);
            }
        }));
        Self(heard)
    }

    /// From now on, a panic on this thread is kept and not printed.
    pub fn begin(&self) {
        lock(&self.0).listening = true;
    }

    /// Lets panics print again, and gives the message of the one that was kept.
    pub fn end(&self) -> Option<String> {
        let mut heard = lock(&self.0);
        heard.listening = false;
        heard.message.take()
    }

    /// Whether the thread that feeds the sound device has given up.
    #[cfg(feature = "audio")]
    pub fn sound_died(&self) -> bool {
        lock(&self.0).sound_died
    }
}
