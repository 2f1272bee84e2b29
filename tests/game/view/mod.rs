//! Drawing, layout and widgets.

mod layout;

use zenquad::prelude::*;

/// A bed with a scene of these nodes.
#[track_caller]
fn scene(nodes: &str) -> TestBed {
    TestBed::new()
        .scene_text(&format!("Scene(nodes: [{nodes}])"))
        .start()
}

/// Counts the clicks on a button.
#[track_caller]
fn clicks<S: State>(bed: &TestBed<S>, button: &str) -> impl Fn() -> u32 + use<S> {
    let count = Rc::new(std::cell::Cell::new(0));
    let counted = count.clone();
    let event = bed.entity::<Button>(button).event(Button::clicked);
    event.listen(move |()| counted.update(|n| n + 1)).detach();
    move || count.get()
}
