//! Drawing, layout and widgets.

mod assets;
mod camera;
mod drawing;
mod keyboard;
mod layout;
mod pointer;
mod templates;
mod text;
mod widgets;

use std::cell::RefCell;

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

/// The fill of each rectangle and circle that is drawn, back to front.
fn fills(bed: &TestBed) -> Vec<Color> {
    let fill = |command: &DrawCommand| match command.kind {
        DrawKind::Rect { paint, .. } | DrawKind::Circle { paint, .. } => Some(paint.fill),
        _ => None,
    };
    bed.drawn().commands().iter().filter_map(fill).collect()
}

/// What this thread logs during `run`.
pub fn warnings(run: impl FnOnce()) -> Vec<String> {
    thread_local!(static LINES: RefCell<Vec<String>> = RefCell::default());
    struct Keeper;
    impl log::Log for Keeper {
        fn enabled(&self, _: &log::Metadata) -> bool {
            true
        }

        fn log(&self, record: &log::Record) {
            LINES.with_borrow_mut(|lines| lines.push(record.args().to_string()));
        }

        fn flush(&self) {}
    }
    _ = log::set_logger(&Keeper);
    log::set_max_level(log::LevelFilter::Warn);
    LINES.take();
    run();
    LINES.take()
}
