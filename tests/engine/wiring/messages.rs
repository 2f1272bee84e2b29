//! Each mistake in a scene, as whoever made it reads of it. `«..»` is the code that a place points at.

use super::places::with_code;
use super::*;

fn report(mistakes: impl IntoIterator<Item = (&'static str, TestBedBuilder)>) -> String {
    let one = |(title, bed): (&str, TestBedBuilder)| {
        format!(
            "# {title}\n{}\n",
            with_code(bed.try_start().expect_err(title))
        )
    };
    mistakes.into_iter().map(one).collect::<Vec<_>>().join("\n")
}

/// A scene with these entities on a node, and a light on another.
fn entities(list: &str) -> TestBedBuilder {
    scene(&format!(
        "Scene(nodes: [\n(name: \"Stage\", entities: [{list}]),\n(name: \"Light\", entities: [Spotlight]),\n])"
    ))
}

fn installers(list: &str) -> TestBedBuilder {
    scene(&format!(
        "Scene(\ninstallers: [{list}],\nnodes: [(name: \"Light\", entities: [Spotlight])],\n)"
    ))
}

#[derive(Inject)]
struct Conductor {
    _light: Handle<Spotlight>,
    _lead: Rc<dyn Instrument>,
}

#[derive(Installer)]
struct Orchestra {
    light: NodeRef,
}

impl Installer for Orchestra {
    fn install(&self, binder: &mut Binder) {
        binder.entity::<Spotlight>(&self.light);
        binder.bind::<Conductor>().to_self();
    }
}

#[derive(Entity)]
struct Usher {
    _conductor: Rc<Conductor>,
}

impl Entity for Usher {}

#[derive(Entity)]
struct Prompter {
    _light: Rc<Spotlight>,
    _programme: Arg<Programme>,
    #[find(above)]
    _dimmer: Handle<Dimmer>,
}

impl Entity for Prompter {}

#[test]
fn wiring() {
    let guest = |binder: &mut Binder| _ = binder.factory::<(), Soloist>().from_prefab("guest.ron");
    let data = |binder: &mut Binder| _ = binder.bind::<Programme>().from_file("programme.ron");
    let report = report([
        (
            "a service's need, at the end of a chain",
            scene(
                "Scene(\ninstallers: [Orchestra(light: \"Door\")],\nnodes: [(name: \"Door\", entities: [Usher, Spotlight])])",
            ),
        ),
        (
            "a spawned prefab's need",
            scene("Scene()")
                .file("guest.ron", "Prefab(entities: [Soloist])")
                .overlay(guest),
        ),
        (
            "bound only in a sibling",
            scene(
                "Scene(nodes: [\n(name: \"Pit\", installers: [Bind(Instrument: Oboe)]),\n(entities: [Soloist]),\n])",
            ),
        ),
        (
            "a tie",
            installers(r#"Bind(Instrument: [Oboe, Violin]), Orchestra(light: "Light")"#),
        ),
        (
            "an entity as a service, no argument, and nothing above",
            entities("Prompter")
                .overlay(|binder: &mut Binder| _ = binder.entity::<Spotlight>("Light")),
        ),
        (
            "a provider's need and its setting",
            entities("Playbill(title: Played)"),
        ),
        (
            "a data file",
            TestBed::new()
                .file("programme.ron", "(act: 3)")
                .install(data),
        ),
        (
            "no data file",
            TestBed::new().files(MemoryFiles::new()).install(data),
        ),
        (
            "an unused mock",
            entities("").mock::<dyn Instrument>("mock"),
        ),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn names() {
    let report = report([
        ("a misspelt entity", entities("Spotlihgt")),
        ("a misspelt field", entities("Spotlight(levle: 2)")),
        ("a misspelt node", entities(r#"Dimmer(light: "Lihgt")"#)),
        ("a misspelt installer", installers("Orchesta")),
        ("a misspelt service", installers("Bind(Instrument: Obeo)")),
        ("a misspelt interface", installers("Bind(Instrumnet: Oboe)")),
        ("a misspelt offer", installers(r#"Offer(Dimable: "Light")"#)),
        (
            "a misspelt provider",
            entities("Playbill(title: Plaid(times: 1))"),
        ),
        (
            "a misspelt prefab",
            scene(r#"Scene(nodes: [(prefab: "gust.ron")])"#).files({
                let files = MemoryFiles::new();
                files.insert("guest.ron", "Prefab()");
                files
            }),
        ),
        ("an installer among entities", entities("Orchestra")),
        ("a service among entities", entities("Oboe")),
        ("a service among installers", installers("Oboe")),
        (
            "a service in quotes",
            installers(r#"Bind(Instrument: "Oboe")"#),
        ),
        ("an entity in Bind", installers("Bind(Dimmable: Spotlight)")),
        (
            "a node without the entity",
            entities(r#"Dimmer(light: "Stage")"#),
        ),
        ("a newer version", scene("Scene(version: 2)")),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn values() {
    let report = report([
        ("a setting left out", entities("Dimmer")),
        ("an installer's field left out", installers("Orchestra")),
        ("the wrong type", entities(r#"Spotlight(level: "high")"#)),
        (
            "a provider of the wrong type",
            entities("Spotlight(level: Played(times: 1))"),
        ),
        (
            "a range backwards",
            entities("Spotlight(level: Random(5, 1))"),
        ),
        (
            "a range of text",
            entities(r#"Playbill(title: Random("a", "b"))"#),
        ),
        ("no choices", entities("Spotlight(level: OneOf([]))")),
        (
            "choices with no list",
            entities("Spotlight(level: OneOf(1, 2))"),
        ),
        ("curly quotes", entities("Playbill(title: “Hamlet”)")),
        ("an equals sign", entities("Spotlight(level = 2)")),
        ("a decimal comma", entities("Circle(radius: 1,5)")),
        ("a missing comma", entities("Spotlight Soloist")),
        (
            "an unclosed string",
            entities(r#"Playbill(title: "Hamlet)"#),
        ),
        (
            "deep in prefabs",
            scene(r#"Scene(nodes: [(prefab: "rig.ron")])"#)
                .file("rig.ron", r#"Prefab(children: [(prefab: "light.ron")])"#)
                .file("light.ron", "Prefab(entities: [Spotlight(level: -1)])"),
        ),
    ]);
    insta::assert_snapshot!(report);
}
