use zenquad::{History, StateTree, transaction};

use super::*;

fn with_history() -> (Rc<Game>, History) {
    let game = game();
    let history = History::new(&StateTree::new(game.clone()));
    (game, history)
}

#[test]
fn a_snapshot_restores_what_differs_and_brings_items_back_with_their_subscriptions() {
    let game = game();
    game.party.replace_all([1, 2].map(hero));
    let health = Log::watching(&game.party.get(0).unwrap().health);
    let snapshot = StateTree::new(game.clone()).snapshot();
    game.party.remove(0).unwrap().health.set(0);
    game.hovered.set(true);
    let log = paths(&game);
    snapshot.restore();
    assert_eq!(log.take(), ["party.0", "party.0.health"]);
    assert_eq!(health.take(), [0, 1]);
    assert!(game.hovered.get() && snapshot.is_current());
}

#[test]
fn undo_and_redo_walk_the_checkpoints_and_can_be_watched() {
    let (game, history) = with_history();
    let (undo, redo) = (
        Log::watching(history.can_undo()),
        Log::watching(history.can_redo()),
    );
    let gold = Log::watching(&game.gold);
    for n in [1, 2, 2] {
        history.checkpoint();
        game.gold.set(n);
    }
    assert!(history.undo() && history.undo() && !history.undo());
    assert!(history.redo() && history.redo() && !history.redo());
    assert_eq!(gold.take(), [1, 2, 1, 0, 1, 2]);
    assert_eq!(
        (undo.take(), redo.take()),
        (vec![true, false, true], vec![true, false])
    );
}

#[test]
fn a_new_action_forgets_the_redo_unless_it_is_rolled_back() {
    let (game, history) = with_history();
    history.checkpoint();
    game.gold.set(1);
    history.undo();
    let _ = transaction(|| {
        history.checkpoint();
        Err::<(), _>("too dear")
    });
    assert!(history.can_redo().get());
    history.checkpoint();
    assert!(!history.redo());
}

#[test]
fn a_limit_forgets_the_oldest_steps() {
    let (game, history) = with_history();
    let history = history.limit(2);
    for n in 1..=5 {
        history.checkpoint();
        game.gold.set(n);
    }
    while history.undo() {}
    assert_eq!(game.gold.get(), 3);
}

#[test]
fn a_reset_gives_saved_fields_their_defaults_and_notifies_for_those() {
    let game = game();
    game.party.push(hero(1));
    game.hovered.set(true);
    let log = paths(&game);
    StateTree::new(game.clone()).reset();
    assert!(game.party.is_empty() && game.hovered.get());
    assert_eq!(log.take(), ["party.0"]);
}
