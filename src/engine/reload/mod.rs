//! Hot reload: noticing edits, compiling them, and starting the scenes again.

mod restart;
mod watcher;

use std::path::Path;

pub(crate) use restart::Unfinished;
pub(crate) use watcher::{News, Watcher};

use super::game::Game;
use crate::diagnostic::Diagnostics;
use crate::document::decode;
use crate::platform::read_file;

impl Game {
    /// Reads the game's files again, and restarts the loaded scenes. If a file has a fault, the
    /// game goes on as it was.
    pub fn reload(&mut self) -> Result<(), Diagnostics> {
        let Some(project) = self.world.scenes.project().filter(|_| !self.is_over()) else {
            return Ok(());
        };
        let mut unfinished = std::mem::take(&mut self.unfinished);
        let mut faults = self.reread_outside();
        let reloaded = self.guard(|world| {
            world.view.assets(&self.setup).reread(&mut faults);
            world.mixer.reread(&mut faults);
            let in_use = unfinished.targets_in_use(world);
            (self.setup).compile_again(world, project.scope.plan(), &in_use, faults)?;

            let pools = project.pools.borrow().clone();
            let pools = pools.iter().filter_map(|pool| pool.upgrade());
            let pools: Vec<_> = pools.map(|pool| (pool.counts(), pool)).collect();
            let restarted = unfinished.restart_scenes(world);
            for (before, pool) in pools {
                pool.renew(before.active + before.idle);
            }
            world.lay_out();
            restarted
        });
        self.unfinished = unfinished;
        // A hook that fails as its scene starts has met a broken edit, which must not end the game.
        let mut faults = reloaded.err().unwrap_or_default();
        (self.world.take_failure().into_iter()).for_each(|fault| faults.push(fault));
        faults.into_result()
    }

    /// A scene that a flag names may be anywhere on the disk.
    fn reread_outside(&self) -> Diagnostics {
        let mut faults = Diagnostics::default();
        let mut outside = self.setup.again.outside.borrow_mut();
        for text in outside.iter_mut().filter(|text| is_on_disk(&text.path)) {
            let bytes = read_file(Path::new(&text.path), self.setup.limits.file_bytes);
            match bytes.and_then(|bytes| decode(&text.path, &bytes)) {
                Ok(new) => *text = new,
                Err(fault) => faults.push(fault),
            }
        }
        faults
    }
}

/// Tells a file from outside the root from a test's own text.
fn is_on_disk(path: &str) -> bool {
    Path::new(path).is_absolute()
}
