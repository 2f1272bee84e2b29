//! Noticing edits, and waiting until an editor has finished saving them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::rc::Rc;

use super::is_on_disk;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::engine::game::{Game, Host};
use crate::engine::game_engine::Config;
use crate::engine::time::Ticks;
use crate::platform::{DiskFiles, Files, normalize_path};

const BETWEEN_POLLS: Ticks = Ticks(Ticks::SECOND.0 / 10);

/// For this many polls after a change, a fault may be a save that is still going on. They are
/// counted rather than timed, so that one slow frame does not use them up.
const PATIENCE: u32 = 6;

/// Polls every file that the game has read or tried to read, and reloads when one has changed.
pub(crate) struct Watcher {
    files: Rc<Tracked>,
    since_poll: Ticks,
    /// The polls since the last one that saw a change.
    quiet: u32,
    /// Since the last reload.
    changed: BTreeSet<String>,
    /// Those of the last reload, until patience runs out.
    withheld: Option<Diagnostics>,
    faults: Option<Diagnostics>,
}

/// What a poll has to tell.
pub(crate) enum News {
    /// With the files that had changed.
    Reloaded(BTreeSet<String>),
    /// [`Watcher::faults`] has new ones.
    Broken,
}

impl Watcher {
    /// Has the game read its files through the watcher.
    pub fn new(config: &mut Config, host: &Host) -> Self {
        let files = Rc::new(Tracked {
            inner: config.files(),
            stamps: RefCell::default(),
        });
        let outside = host.outside.iter().filter(|text| is_on_disk(&text.path));
        outside.for_each(|text| files.track(text.path.clone()));
        config.files = Some(files.clone());
        config.root = None;
        Self {
            files,
            since_poll: Ticks::default(),
            quiet: 0,
            changed: BTreeSet::new(),
            withheld: None,
            faults: None,
        }
    }

    /// Why the files as they stand are not what the game runs.
    pub fn faults(&self) -> Option<&Diagnostics> {
        self.faults.as_ref()
    }

    /// Call it between frames, with the frame's time.
    pub fn poll(&mut self, game: &mut Game, passed: Ticks) -> Option<News> {
        self.since_poll = self.since_poll.plus(passed);
        if self.since_poll < BETWEEN_POLLS {
            return None;
        }
        self.since_poll = Ticks::default();
        if self.files.take_changes(&mut self.changed) {
            (self.quiet, self.withheld) = (0, None);
            return None;
        }
        self.quiet = self.quiet.saturating_add(1);
        let is_patient = self.quiet < PATIENCE;
        let is_mid_save = || self.changed.iter().any(|path| self.files.is_blank(path));
        let waits = self.changed.is_empty() || is_patient && is_mid_save();
        if !waits {
            let changed = std::mem::take(&mut self.changed);
            match game.reload() {
                Ok(()) => {
                    self.faults = None;
                    return Some(News::Reloaded(changed));
                }
                Err(faults) => self.withheld = Some(faults),
            }
        }
        self.faults = Some(self.withheld.take_if(|_| !is_patient)?);
        Some(News::Broken)
    }
}

/// Remembers the stamp of each file from before it was first read, so that no edit falls between.
/// A file that is missing is remembered too, as it may be created.
struct Tracked {
    inner: Rc<dyn Files>,
    stamps: RefCell<BTreeMap<String, Option<u64>>>,
}

impl Tracked {
    fn track(&self, path: String) {
        let mut stamps = self.stamps.borrow_mut();
        (stamps.entry(path)).or_insert_with_key(|path| self.stamp_anywhere(path));
    }

    fn stamp_anywhere(&self, path: &str) -> Option<u64> {
        if !is_on_disk(path) {
            return self.inner.stamp(path);
        }
        let path = Path::new(path);
        DiskFiles::new(path.parent()?.to_owned()).stamp(path.file_name()?.to_str()?)
    }

    /// Adds the files that have changed since the last call, and says whether there are any.
    fn take_changes(&self, changed: &mut BTreeSet<String>) -> bool {
        let mut any = false;
        for (path, known) in self.stamps.borrow_mut().iter_mut() {
            let stamp = self.stamp_anywhere(path);
            if std::mem::replace(known, stamp) != stamp {
                changed.insert(path.clone());
                any = true;
            }
        }
        any
    }

    /// Whether it is missing or empty, as some editors leave it for a moment.
    fn is_blank(&self, path: &str) -> bool {
        self.stamp_anywhere(path).is_none() || self.inner.read(path, 0).is_ok()
    }
}

impl Files for Tracked {
    fn read(&self, path: &str, limit: u64) -> Result<Vec<u8>, Diagnostic> {
        if let Ok(path) = normalize_path(path) {
            self.track(path);
        }
        self.inner.read(path, limit)
    }

    fn list(&self, folder: &str) -> Vec<String> {
        self.inner.list(folder)
    }

    fn stamp(&self, path: &str) -> Option<u64> {
        self.inner.stamp(path)
    }
}
