use std::collections::BTreeMap;
use std::time::Duration;

use super::*;

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let clean = "Scene(\n  // Привет 🙂\n)\n";
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{FEFF}"] {
            let text = mark.to_owned() + &clean.replace('\n', end);
            let wide = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
            for bytes in [
                wide(u16::to_le_bytes),
                wide(u16::to_be_bytes),
                text.clone().into_bytes(),
            ] {
                assert_eq!(decode("a.ron", &bytes).unwrap().text, clean);
            }
        }
    }
}

#[test]
fn short_and_long_spellings_agree() {
    let long = r##"#![enable(implicit_some)] /* a /* b */ */ Lantern(on: false, watts: 4_0.0,
        label: r#"lamp"#, mode: Fixed, spare: None, wires: [],) // end"##;
    for text in ["Lamp", "Lamp()", "(watts: 0x28)"] {
        assert_eq!(read::<Lamp>(text).unwrap(), read(long).unwrap());
    }
    assert_eq!(read::<[u8; 2]>("[1, 2]").unwrap(), [1, 2]);
    assert_eq!(
        read::<BTreeMap<String, u8>>("(हिन्दी: 1)").unwrap()["हिन्दी"],
        1
    );
}

#[test]
fn a_path_may_have_backslashes_and_is_a_plain_string_elsewhere() {
    let path = ImagePath::from("assets/tiles/new.png");
    for text in [r#""assets\tiles\new.png""#, r#""assets\\tiles\\new.png""#] {
        assert_eq!(read::<ImagePath>(text).unwrap(), path);
    }
    let text = ron::to_string(&path).unwrap();
    assert_eq!(text, r#""assets/tiles/new.png""#);
    assert_eq!(ron::from_str::<ImagePath>(&text).unwrap(), path);
    assert_eq!(serde_json::from_str::<ImagePath>(&text).unwrap(), path);
}

#[test]
fn a_duration_is_a_number_of_seconds() {
    let time = Duration::from_millis(2130);
    for text in ["2.13", "(secs: 2, nanos: 130000000)"] {
        assert_eq!(read::<Duration>(text).unwrap(), time);
    }
    assert_eq!(private::to_ron(&time), "2.13");
    for (text, cause) in [
        ("-1", "negative"),
        ("1e30", "too long"),
        (r#""2s""#, "a number of seconds"),
    ] {
        let fault = read::<Duration>(text).unwrap_err();
        assert!(fault.message().contains(cause), "{fault}");
    }
}

#[test]
fn generic_types_are_data() {
    #[zenquad::data]
    struct Pair<T> {
        #[setting(default)]
        low: T,
        #[setting(default = Vec::new())]
        rest: Vec<T>,
    }
    assert_eq!(
        read::<Pair<u8>>("(rest: [1])").unwrap(),
        Pair {
            low: 0,
            rest: vec![1]
        }
    );
    assert!(matches!(
        Pair::<u8>::shape(),
        Shape::Struct { name: "Pair", .. }
    ));
}

#[test]
fn a_shape_has_docs_and_defaults() {
    let Shape::Struct {
        body: Body::Named(fields),
        ..
    } = Lamp::shape()
    else {
        panic!("`Lamp` has named fields");
    };
    assert_eq!(
        (fields[0].docs, fields[0].former_names),
        ("Whether it shines.", &["on"][..])
    );
    let defaults: Vec<_> = fields
        .iter()
        .map(|field| field.default.unwrap()())
        .collect();
    assert_eq!(
        defaults,
        ["false", "40.0", "\"lamp\"", "Steady", "None", "[]"]
    );
}
