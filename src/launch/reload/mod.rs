//! `--watch`: hot reload in a run, and telling the author how it went.

#[cfg(feature = "window")]
mod notice;

use super::output;
use crate::engine::{Config, Game, Host, News, Ticks, Watcher};

pub(super) struct Watch {
    watcher: Watcher,
    #[cfg(feature = "window")]
    notice: notice::Notice,
}

impl Watch {
    pub fn new(config: &mut Config, host: &Host) -> Self {
        Self {
            watcher: Watcher::new(config, host),
            #[cfg(feature = "window")]
            notice: notice::Notice::default(),
        }
    }

    pub fn poll(&mut self, game: &mut Game, passed: Ticks) {
        let Some(news) = self.watcher.poll(game, passed) else {
            return;
        };
        #[cfg(feature = "window")]
        self.notice.forget();
        if let News::Reloaded(changed) = news {
            let changed: Vec<_> = changed.iter().map(|path| format!("`{path}`")).collect();
            output::complain(&format_args!("reloaded {}", changed.join(", ")));
        } else if let Some(faults) = self.watcher.faults() {
            output::complain(&format_args!("{faults}\n"));
        }
    }

    /// Adds the faults of a broken edit to the game's picture.
    #[cfg(feature = "window")]
    pub fn draw(&self, list: &mut crate::platform::DrawList, viewport: &crate::platform::Viewport) {
        if let Some(faults) = self.watcher.faults() {
            self.notice.draw(faults, list, viewport);
        }
    }
}
