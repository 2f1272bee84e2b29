use zenquad::{Computed, Property, State};

#[derive(State)]
enum Phase { //~ only a struct can be a state
    Menu,
}

#[derive(State)]
struct Unnamed(Property<u8>); //~ a state struct needs named fields

#[derive(State, Default)]
struct Misspelt {
    #[state(skipp)] //~ a state field takes `skip`
    gold: Property<u8>,
}

#[derive(State, Default)]
struct NoFunction {
    total: Computed<u8>, //~ this field needs its function
}

#[derive(State, Default)]
struct TakenName {
    gold: Property<u8>,
    #[state(was = "gold")] //~ `gold` already names a field
    coins: Property<u8>,
}
