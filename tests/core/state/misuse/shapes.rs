use zenquad::{Computed, Property, State};

#[derive(State)]
enum Phase {
    Menu,
}

#[derive(State)]
struct Unnamed(Property<u8>);

#[derive(State, Default)]
struct Misspelt {
    #[state(skipp)]
    gold: Property<u8>,
}

#[derive(State, Default)]
struct NoFunction {
    total: Computed<u8>,
}

#[derive(State, Default)]
struct TakenName {
    gold: Property<u8>,
    #[state(was = "gold")]
    coins: Property<u8>,
}

fn main() {}
