use std::collections::BTreeSet;

use zenquad::prelude::*;

use super::{Lender, assert_says, cx_of, scene, take_notes};

#[interface]
trait Fragile {
    fn crack(&mut self);
}

#[derive(Entity)]
#[entity(implements(Fragile))]
struct Vase {
    #[init]
    cracks: u32,
}

impl Entity for Vase {}

impl Fragile for Vase {
    fn crack(&mut self) {
        self.cracks += 1;
    }
}

#[derive(Entity)]
struct Pebble {
    #[find(node)]
    trigger: Handle<Trigger>,
    node: Node,
}

impl Entity for Pebble {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on_enter(&self.trigger, |this, target: &Handle<dyn Fragile>| {
            target.with(|target| target.crack());
            this.node.despawn();
        });
    }
}

fn ball(name: &str, x: f32, more: &str) -> String {
    format!(
        r#"(name: "{name}", position: ({x}, 0), entities: [Vase, Trigger(shape: Circle(radius: 10), {more})]),"#
    )
}

/// Notes `A+B` when `A` is told that `B` has entered, and `A-B` for an exit.
fn listen(bed: &mut TestBed, names: &[&'static str]) -> Handle<Lender> {
    let lender = bed.spawn::<Lender>(());
    let known: Vec<_> = names.iter().map(|&name| (bed.node(name), name)).collect();
    for &name in names {
        let trigger = bed.entity::<Trigger>(name);
        for (event, sign) in [
            (trigger.event(Trigger::entered), '+'),
            (trigger.event(Trigger::exited), '-'),
        ] {
            let known = known.clone();
            cx_of(&lender).on(event, move |this, node| {
                let other = known
                    .iter()
                    .find(|(own, _)| own == node)
                    .map_or("?", |found| found.1);
                this.notes.push(format!("{name}{sign}{other}"));
            });
        }
    }
    lender
}

fn step(bed: &mut TestBed, lender: &Handle<Lender>) -> String {
    bed.step();
    take_notes(lender).join(" ")
}

#[test]
fn exits_come_before_entries_and_older_pairs_first() {
    let mut bed =
        scene(&(ball("A", 15.0, "") + &ball("B", 30.0, "") + &ball("C", 0.0, ""))).start();
    let lender = listen(&mut bed, &["C", "B", "A"]);
    assert_eq!(step(&mut bed, &lender), "A+B B+A A+C C+A");
    assert_eq!(step(&mut bed, &lender), "");
    bed.node("C").set_position((45.0, 0.0));
    assert_eq!(step(&mut bed, &lender), "A-C C-A B+C C+B");
}

#[test]
fn deactivating_and_despawning_are_exits() {
    let mut bed = scene(&(ball("A", 0.0, "") + &ball("B", 5.0, ""))).start();
    let (lender, b) = (listen(&mut bed, &["A", "B"]), bed.node("B"));
    let vase = bed.entity::<Vase>("B");
    cx_of(&lender).on_exit(&bed.entity("A"), move |this, other: &Handle<Vase>| {
        this.notes.push(format!("same:{}", *other == vase));
    });
    step(&mut bed, &lender);
    b.set_active(false);
    assert_eq!(step(&mut bed, &lender), "A-B same:true B-A");
    b.set_active(true);
    assert_eq!(step(&mut bed, &lender), "A+B B+A");
    b.despawn();
    assert_eq!(step(&mut bed, &lender), "A-B same:true B-A");
}

#[test]
fn a_trigger_hears_only_of_the_layers_that_it_detects() {
    let nodes = ball("A", 0.0, r#"layers: ["a"], detects: ["b"]"#)
        + &ball("B", 0.0, r#"layers: ["b", "c"], detects: []"#)
        + &ball("C", 0.0, "");
    let mut bed = scene(&nodes).start();
    let lender = listen(&mut bed, &["A", "B", "C"]);
    assert_eq!(step(&mut bed, &lender), "A+B C+A C+B");
    let found = bed
        .get::<dyn Triggers>()
        .at(Vec2::ZERO, &Layers::named(["c", "default"]));
    assert_eq!(found, [bed.node("B"), bed.node("C")]);
    bed.entity::<Trigger>("B")
        .with(|b| b.set_layers(Layers::named(["c"])));
    assert_eq!(step(&mut bed, &lender), "A-B");
}

#[test]
fn a_misspelt_layer_fails_the_check_once_layers_are_declared() {
    let text = format!(
        "Scene(nodes: [{}])",
        ball("A", 0.0, r#"detects: ["enmey"]"#)
    );
    let engine = GameEngine::new(()).layers(["enemy"]);
    let fault = TestBed::with_engine(engine)
        .scene_text(&text)
        .try_start()
        .unwrap_err();
    assert_says(fault, &["no layer `enmey`", "`enemy`", "test.ron:1:"]);

    let many: Vec<_> = (0..65).map(|number| number.to_string()).collect();
    let fault = scene(&ball("A", 0.0, &format!("layers: {many:?}")))
        .try_start()
        .unwrap_err();
    assert_says(fault, &["64 trigger layers"]);
}

#[test]
fn a_pooled_shot_hits_one_target_in_each_of_its_lives() {
    let mut bed = scene(&(ball("A", 0.0, "") + &ball("B", 1.0, "")))
        .file(
            "pebble.ron",
            "Prefab(entities: [Pebble, Trigger(shape: Circle(radius: 2))])",
        )
        .install(|binder: &mut Binder| {
            _ = binder
                .factory::<(), Pebble>()
                .from_prefab("pebble.ron")
                .pooled(1)
        })
        .start();
    let lender = listen(&mut bed, &["A", "B"]);
    step(&mut bed, &lender);
    let pebbles = bed.resolve::<Factory<(), Pebble>>();
    for expected in ["A+?", "A-? A+?", "A-? A+?"] {
        pebbles.spawn(());
        assert_eq!(step(&mut bed, &lender), expected);
    }
    let cracks = ["A", "B"].map(|name| bed.entity::<Vase>(name).with(|vase| vase.cracks));
    assert_eq!(cracks, [Some(3), Some(0)]);
}

#[test]
fn a_ray_gives_points_and_normals_nearest_first() {
    let wall = r#"(name: "Wall", position: (50, 0), rotation: 90, scale: (1, 2), entities: [Trigger(shape: Rectangle(size: (100, 10)))]),"#;
    let bed = scene(
        &(ball("Far", 100.0, "") + wall + &ball("Own", 0.0, "") + &ball("Behind", -50.0, "")),
    )
    .start();
    let hits = bed
        .get::<dyn Triggers>()
        .ray(Vec2::ZERO, vec2(200.0, 0.0), &Layers::ALL);
    let brief = |hit: &RayHit| {
        (
            hit.node.clone(),
            hit.distance.round(),
            hit.point.x.round(),
            hit.normal.x.round(),
        )
    };
    let expected = [("Own", 0.0, 0.0), ("Wall", 40.0, -1.0), ("Far", 90.0, -1.0)];
    assert_eq!(
        hits.iter().map(brief).collect::<Vec<_>>(),
        expected.map(|(name, x, normal)| (bed.node(name), x, x, normal))
    );
}

#[test]
fn queries_see_a_move_after_a_frame_or_a_sync_and_never_a_lost_node() {
    let mut bed = scene(&ball("A", 0.0, "")).start();
    bed.step();
    let (triggers, a) = (bed.get::<dyn Triggers>(), bed.node("A"));
    let count = |x| triggers.at(vec2(x, 0.0), &Layers::ALL).len();
    a.set_position((100.0, 0.0));
    assert_eq!((count(0.0), count(100.0)), (1, 0));
    triggers.sync();
    assert_eq!((count(0.0), count(100.0), count(f32::NAN)), (0, 1, 0));
    a.set_position((f32::NAN, 0.0));
    bed.step();
    assert_eq!(count(100.0), 0);
    a.set_position(Vec2::ZERO);
    bed.step();
    a.despawn();
    assert_eq!(count(0.0), 0);
}

#[test]
fn moving_triggers_allocate_nothing_in_a_steady_frame() {
    let mut bed = scene(
        &(0..50)
            .map(|n| ball(&format!("N{n}"), n as f32 * 15.0, ""))
            .collect::<String>(),
    )
    .start();
    let node = bed.node("N7");
    let mut frames = || {
        for frame in 0..8 {
            node.set_position((105.0, (frame % 2 * 100) as f32));
            bed.step();
        }
    };
    frames();
    assert_eq!(allocation_counter::measure(frames).count_total, 0);
}

#[test]
fn nothing_enters_in_a_pause() {
    let mut bed = scene(&(ball("A", 0.0, "") + &ball("B", 50.0, "detects: []"))).start();
    let lender = listen(&mut bed, &["A", "B"]);
    step(&mut bed, &lender);
    bed.engine().paused.set(true);
    bed.node("B").set_position((20.0, 0.0));
    assert_eq!(step(&mut bed, &lender), "");
    bed.engine().paused.set(false);
    assert_eq!(step(&mut bed, &lender), "A+B");
}

#[test]
fn ten_thousand_moving_triggers_each_meet_their_neighbours() {
    let nodes = (0..10_000).map(|n| ball(&format!("N{n}"), n as f32 * 25.0, ""));
    let mut bed = scene(&nodes.collect::<String>()).start();
    let all: Vec<_> = bed.resolve::<Query<Trigger>>().iter().collect();
    for expected in [0, 2 * 9_999] {
        bed.step();
        let touching = |trigger: &Handle<Trigger>| trigger.with(|trigger| trigger.touching().len());
        assert_eq!(all.iter().filter_map(touching).sum::<usize>(), expected);
        for node in all.iter().map(Handle::node) {
            node.set_position(node.position() / 2.0);
        }
    }
}

/// A convex outline and a margin around it, which is tested by other means than the engine's.
struct Outline(Vec<Vec2>, f32);

impl Outline {
    fn of(node: &Node) -> Self {
        match node
            .get::<Trigger>()
            .unwrap()
            .with(|trigger| trigger.shape())
            .unwrap()
        {
            TriggerShape::Rectangle { size } => {
                let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)];
                Self(
                    corners
                        .map(|(x, y)| node.to_world((x * size.x, y * size.y)))
                        .into(),
                    0.0,
                )
            }
            TriggerShape::Circle { radius } => Self(
                vec![node.world_position()],
                radius * node.scale().abs().max_element(),
            ),
            _ => unreachable!(),
        }
    }

    fn edges(&self) -> impl Iterator<Item = (Vec2, Vec2)> {
        (0..self.0.len()).map(|index| (self.0[index], self.0[(index + 1) % self.0.len()]))
    }

    fn meets(&self, other: &Self) -> bool {
        let side = |(a, b): (Vec2, Vec2), point: Vec2| (b - a).perp_dot(point - a) > 0.0;
        let splits = |edge, (c, d)| side(edge, c) != side(edge, d);
        let reaches = |own: &Self, point: Vec2| {
            let near = |(a, b): (Vec2, Vec2)| {
                let part =
                    ((point - a).dot(b - a) / (b - a).length_squared().max(1e-9)).clamp(0.0, 1.0);
                a.lerp(b, part).distance(point) <= self.1 + other.1
            };
            let lefts = own.edges().filter(|&edge| side(edge, point)).count();
            own.edges().any(near) || own.0.len() == 4 && lefts % 4 == 0
        };
        self.edges()
            .any(|a| other.edges().any(|b| splits(a, b) && splits(b, a)))
            || other.0.iter().any(|&point| reaches(self, point))
            || self.0.iter().any(|&point| reaches(other, point))
    }
}

#[test]
fn events_and_queries_agree_with_testing_every_pair() {
    for seed in 0..4 {
        let mut bed = TestBed::new().seed(seed).start();
        let (random, triggers) = (bed.get::<dyn Random>(), bed.get::<dyn Triggers>());
        let point = |reach: f32| vec2(random.range(-reach..reach), random.range(-reach..reach));
        let size = || random.range(1.0_f32..7.0).exp2();
        let (mut nodes, mut told) = (Vec::<Node>::new(), 0);
        let heard = Rc::new(std::cell::RefCell::new(BTreeSet::new()));
        let numbers = Rc::new(std::cell::RefCell::new(Vec::<Node>::new()));
        let mut subscriptions = Vec::new();
        for _ in 0..8 {
            while nodes.iter().filter(|node| node.is_alive()).count() < 40 {
                let shape = match random.chance(0.5) {
                    true => format!("shape: Circle(radius: {})", size() / 2.0),
                    false => format!("shape: Rectangle(size: ({}, {}))", size(), size()),
                };
                let (trigger, own) = (bed.spawn_with::<Trigger>(&shape, ()), nodes.len());
                for (event, entered) in [
                    (trigger.event(Trigger::entered), true),
                    (trigger.event(Trigger::exited), false),
                ] {
                    let (heard, numbers) = (heard.clone(), numbers.clone());
                    subscriptions.push(event.listen(move |node| {
                        let pair = (
                            own,
                            numbers.borrow().iter().position(|one| one == node).unwrap(),
                        );
                        let mut heard = heard.borrow_mut();
                        assert!(if entered {
                            heard.insert(pair)
                        } else {
                            heard.remove(&pair)
                        });
                    }));
                }
                nodes.push(trigger.node());
                numbers.borrow_mut().push(trigger.node());
            }
            for node in &nodes {
                match random.range(0..10) {
                    0 => node.despawn(),
                    1 => node.set_active(!node.is_active()),
                    2..6 => node.set_transform(
                        Transform::at(point(200.0))
                            .rotated(random.range(0.0..360.0))
                            .scaled(point(2.0)),
                    ),
                    _ => node.translate(point(9.0)),
                }
            }
            bed.step();

            let active = nodes
                .iter()
                .enumerate()
                .filter(|(_, node)| node.is_active());
            let outlines: Vec<_> = active
                .map(|(number, node)| (number, Outline::of(node)))
                .collect();
            let meeting = |probe: &Outline| -> Vec<_> {
                outlines
                    .iter()
                    .filter(|(_, other)| probe.meets(other))
                    .map(|&(number, _)| number)
                    .collect()
            };
            let pairs = outlines.iter().flat_map(|(own, outline)| {
                meeting(outline)
                    .into_iter()
                    .filter(move |other| other != own)
                    .map(move |other| (*own, other))
            });
            assert_eq!(
                *heard.borrow(),
                pairs.collect::<BTreeSet<_>>(),
                "seed {seed}"
            );
            told += heard.borrow().len();

            let expected = |points: &[Vec2], margin| -> Vec<_> {
                meeting(&Outline(points.into(), margin))
                    .into_iter()
                    .map(|number| nodes[number].clone())
                    .collect()
            };
            for _ in 0..10 {
                let (from, to) = (point(200.0), point(200.0));
                assert_eq!(triggers.at(from, &Layers::ALL), expected(&[from], 0.0));
                assert_eq!(
                    triggers.near(from, 30.0, &Layers::ALL),
                    expected(&[from], 30.0)
                );
                let mut hit: Vec<_> = triggers
                    .ray(from, to, &Layers::ALL)
                    .into_iter()
                    .map(|hit| hit.node)
                    .collect();
                hit.sort_by_key(|node| nodes.iter().position(|one| one == node));
                assert_eq!(hit, expected(&[from, to], 0.0));
            }
        }
        assert!(told > 100, "too few overlaps to show anything: {told}");
    }
}
