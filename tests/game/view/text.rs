use zenquad::prelude::*;

use super::{scene, warnings};

fn text(settings: &str) -> TestBed {
    scene(&format!(
        "(position: (400, 300), entities: [Text({settings})])"
    ))
}

fn drawn_layout(bed: &TestBed) -> TextLayout {
    match &bed.drawn().commands()[0].kind {
        DrawKind::Text { layout, .. } => layout.clone(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_text_is_drawn_where_it_is_measured() {
    let bed = text(r#"text: "AVATAR, Ελλάς\nЖук", size: 40"#);
    assert_eq!(bed.drawn().commands()[0].bounds, bed.bounds("Text"));
    assert_eq!(bed.bounds("Text").center(), vec2(400.0, 300.0));
    bed.entity::<Text>("Text")
        .with(|text| text.set_text("Other words"));
    assert_eq!(bed.drawn().commands()[0].bounds, bed.bounds("Text"));
    assert_eq!(bed.drawn().texts().collect::<Vec<_>>(), ["Other words"]);
}

#[test]
fn lines_wrap_and_line_up() {
    for (align, share) in [("Left", 0.0), ("Center", 0.5), ("Right", 1.0)] {
        let layout = drawn_layout(&text(&format!(
            r#"text: "several words go", wrap: 180, align: {align}"#
        )));
        assert_eq!(layout.lines().collect::<Vec<_>>(), ["several words", "go"]);
        let (start, end) = (layout.caret(14).x, layout.caret(16).x);
        assert!(
            (start - share * (layout.size().x - (end - start))).abs() < 1e-3,
            "{align}"
        );
    }
}

#[test]
fn a_missing_glyph_warns_once() {
    let said = warnings(|| {
        let bed = text(r#"text: "語語""#);
        bed.entity::<Text>("Text")
            .with(|text| text.set_text("a 語"));
        bed.draw();
    });
    assert!(
        matches!(&said[..], [only] if only.contains("U+8A9E")),
        "{said:?}"
    );
}

#[test]
fn animating_the_size_keeps_no_memory() {
    let mut bed = text(r#"text: "Pulse""#);
    let text = bed.entity::<Text>("Text");
    let mut animate = |sizes: std::ops::Range<u16>| {
        for size in sizes {
            text.with(|text| text.set_size(f32::from(size) / 7.0));
            bed.step();
            bed.draw();
        }
    };
    animate(1..10);
    assert_eq!(
        allocation_counter::measure(|| animate(10..1000)).bytes_current,
        0
    );
}
