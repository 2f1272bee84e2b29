use zenquad::prelude::*;

#[derive(State, Default)]
struct Match {
    score: Property<u32>,
    player: Contestant,
    laps: List<f32>,
}

#[derive(State, Default)]
struct Contestant {
    name: Property<String>,
}

fn with(settings: &str) -> TestBedBuilder<Match> {
    TestBed::with_state(Match::default())
        .scene_text(&format!("Scene(nodes: [\n(entities: [Text({settings})])])"))
}

#[test]
fn a_template_follows_the_state_from_the_start() {
    let bed = with(r#"template: "{{{player.name}}}: { score }""#).start();
    assert_eq!(bed.text("Text"), "{}: 0");
    bed.state().score.set(12);
    bed.state().player.name.set("Жук".into());
    assert_eq!(bed.text("Text"), "{Жук}: 12");
    assert!(bed.dump().contains(r#""text":"{Жук}: 12""#));
}

#[test]
fn an_item_shows_once_it_is_there_and_can_be_rounded() {
    let bed = with(r#"template: "[{laps.0:.1}] {engine.paused}""#).start();
    assert_eq!(bed.text("Text"), "[] false");
    bed.state().laps.push(12.345);
    assert_eq!(bed.text("Text"), "[12.3] false");
}

#[test]
fn a_template_catches_up_when_its_node_wakes() {
    let bed = with(r#"template: "{score}""#).start();
    bed.node("Text").set_active(false);
    bed.state().score.set(5);
    bed.node("Text").set_active(true);
    assert_eq!(bed.text("Text"), "5");
}

#[test]
fn each_wrong_path_fails_the_check_with_the_nearest_match() {
    let faults = with(r#"template: "{scor} {player.nmae}""#)
        .try_start()
        .unwrap_err();
    let report = faults.to_string();
    assert_eq!(faults.len(), 2, "{report}");
    assert!(
        report.contains("`score`") && report.contains("name`") && report.contains("test.ron:2:28"),
        "{report}"
    );
}

#[test]
fn stray_braces_are_named() {
    for (template, expected) in [
        ("{score", "a `{` with no `}`"),
        ("é}", "closes nothing"),
        ("{ }", "no path"),
        ("{score:.x}", "decimals"),
        ("{score:.999}", "decimals"),
    ] {
        let report = with(&format!("template: {template:?}"))
            .try_start()
            .unwrap_err()
            .to_string();
        assert!(report.contains(expected), "{report}");
    }
}

#[test]
fn nothing_but_the_template_is_read_as_one() {
    assert_eq!(with(r#"text: "{score}""#).start().text("Text"), "{score}");
    let bed = with(r#"template: "Hi {player.name}""#).start();
    bed.state().player.name.set("{score} {{".into());
    assert_eq!(bed.text("Text"), "Hi {score} {{");
    bed.entity::<Text>("Text")
        .with(|text| text.set_text("{score}"));
    bed.state().player.name.set("Ann".into());
    assert_eq!(bed.text("Text"), "{score}");
}
