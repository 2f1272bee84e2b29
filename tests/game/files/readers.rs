//! What must hold for any bytes at all. The property tests and the fuzzers both call these.

use zenquad::prelude::*;
use zenquad::{Saves, StateTree};

use super::harbour::{Harbour, game};

/// Gives the dump after two frames, or the faults as they are printed. Each of `files` replaces a
/// frozen one.
pub fn scene(files: &[(&str, &[u8])]) -> Result<String, String> {
    let game = game(files).limits(|limits| limits.nodes = 2000);
    let bed = TestBed::with_engine(game).scene("scene.ron").try_start();
    let mut bed = bed.map_err(|faults| faults.to_string())?;
    for _ in 0..2 {
        bed.try_step().map_err(|fault| fault.to_string())?;
        bed.draw();
    }
    Ok(bed.dump())
}

/// Gives the loaded state as a new save, or the fault as it is printed.
///
/// # Panics
/// If a refused save has changed the state, or if a loaded one does not survive being saved.
pub fn save(bytes: &[u8]) -> Result<String, String> {
    let bed = TestBed::with_state(Harbour::default())
        .slot("save", bytes)
        .start();
    let (saves, tree) = (bed.get::<dyn Saves>(), bed.get::<StateTree>());
    bed.state().gold.set(1);
    let before = tree.to_save().unwrap();
    if let Err(fault) = saves.load("save") {
        assert_eq!(tree.to_save().unwrap(), before);
        return Err(fault.to_string());
    }
    let loaded = tree.to_save().unwrap();
    tree.load(&before).unwrap();
    tree.load(&loaded).unwrap();
    assert_eq!(tree.to_save().unwrap(), loaded);
    Ok(loaded)
}
