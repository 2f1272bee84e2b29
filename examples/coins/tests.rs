mod tutorial;

use mockall::predicate::eq;
use zenquad::prelude::*;

use super::{Coin, GameState, MockScore, Score};

#[test]
fn a_coin_scores_its_worth_and_goes() {
    let mut score = MockScore::new();
    score.expect_add().with(eq(25)).times(1).return_const(());
    let mut bed = TestBed::new().mock::<dyn Score>(score).start();

    let coin = bed.spawn_with::<Coin>("worth: 25", ());
    coin.with(Coin::collect);
    assert!(!coin.is_alive());
}

#[test]
fn walking_into_a_coin_shows_its_points() {
    let mut bed = TestBed::with_state(GameState::default())
        .scene("scenes/coins/main.ron")
        .start();
    bed.key_down(Key::Right);
    bed.advance(Duration::from_millis(700));
    assert_eq!(bed.text("Score"), "Score: 50");
}
