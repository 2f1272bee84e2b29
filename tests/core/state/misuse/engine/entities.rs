use zenquad::{Entity, Factory, Handle};

struct Stats;

#[derive(Entity)]
struct NotData {
    #[setting]
    stats: Stats,
}

impl Entity for NotData {}

#[derive(Entity)]
struct NoImpl;

#[derive(Entity)]
struct Nowhere {
    #[find(beside)]
    other: Handle<NotData>,
}

fn spawn(factory: &Factory<u32, NotData>) {
    factory.spawn("ten");
}

fn main() {}
