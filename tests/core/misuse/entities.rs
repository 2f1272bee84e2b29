use zenquad::{Entity, Factory, Handle};

struct Stats;

#[derive(Entity)]
struct NotData {
    #[setting]
    stats: Stats, //~ `Stats` cannot be written in a scene file
}

impl Entity for NotData {}

#[derive(Entity)]
struct NoImpl; //~ `NoImpl` is not an entity

#[derive(Entity)]
struct Nowhere {
    #[find(beside)] //~ write `#[find(node)]`, `#[find(above)]` or `#[find(below)]`
    other: Handle<NotData>,
}

fn spawn(factory: &Factory<u32, NotData>) {
    factory.spawn("ten"); //~ expected `u32`, found `&str`
}
