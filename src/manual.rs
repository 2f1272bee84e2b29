//! The pages of the manual, so that their code runs as doctests.

macro_rules! pages {
    ($($page:ident: $file:literal,)*) => {
        $(
            #[doc = include_str!(concat!("../docs/", $file))]
            mod $page {}
        )*
    };
}

pages! {
    // Wiring
    bindings: "bindings.md",
    scenes: "scenes.md",
    testing: "testing.md",

    // Entities
    contexts: "contexts.md",
    entities: "entities.md",
    factories: "factories.md",

    // State
    state: "state.md",
    signals_and_tasks: "signals-and-tasks.md",
    saves_and_replays: "saves-and-replays.md",

    // Screen
    drawing: "drawing.md",
    ui: "ui.md",

    // World
    input: "input.md",
    sound: "sound.md",
    sprites: "sprites.md",
    triggers: "triggers.md",
    tweens: "tweens.md",

    // Tools
    shipping: "shipping.md",
}
