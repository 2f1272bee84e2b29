use zenquad::{Property, State};

#[derive(State, Default)]
struct PlainField {
    gold: u32, //~ `u32` cannot be a field of a state struct
}

#[derive(State)]
struct NoDefault { //~ `NoDefault: Default` is not satisfied
    gold: Property<u32>,
}
