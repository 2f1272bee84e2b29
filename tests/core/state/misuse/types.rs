use zenquad::{Property, State};

#[derive(State, Default)]
struct PlainField {
    gold: u32,
}

#[derive(State)]
struct NoDefault {
    gold: Property<u32>,
}

fn main() {}
