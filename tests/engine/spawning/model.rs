//! Random spawns, despawns, moves, toggles and scene changes, from inside hooks too, against a
//! model that is only a list.

use std::cell::{Cell, RefCell};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use zenquad::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Hook {
    Start,
    Update,
    Told(bool),
    Stop,
}

/// The numbers pick among all that there has ever been, the dead too.
#[derive(Clone, Copy, Debug)]
enum Act {
    Spawn {
        factory: usize,
        under: Option<usize>,
    },
    Despawn(usize),
    Move(usize, usize),
    SetActive(usize, bool),
    ChangeScene,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Now(Act),
    InNext(Hook, Act),
    Frame,
}

/// A node as the model has it.
struct Thing {
    node: Node,
    actor: Option<Handle<Actor>>,
    parent: Option<usize>,
    /// The thing whose context it was built in.
    context: Option<usize>,
    alive: bool,
    own_active: bool,
}

/// What the hooks of an entity or a service have been so far.
#[derive(Default)]
struct Life {
    thing: usize,
    started: bool,
    asleep: bool,
    stopped: bool,
    updates: u32,
}

/// True spawns a prefab with a sub-container.
type Actors = Factory<bool, Actor>;

#[derive(Default)]
struct Model {
    things: RefCell<Vec<Thing>>,
    lives: RefCell<Vec<Life>>,
    /// Each with the thing whose context declares it, and whether that is a ship.
    factories: RefCell<Vec<(usize, Actors, bool)>>,
    scene: RefCell<Option<(usize, SceneLoader<()>)>>,
    waiting: RefCell<Vec<(Hook, Act)>>,
    acts: Cell<u32>,
    trace: RefCell<Vec<(usize, Hook)>>,
}

#[derive(Entity)]
struct Actor {
    model: Rc<Model>,
    factory: Actors,
    crew: Option<Rc<Crew>>,
    #[init]
    life: usize,
}

#[derive(Inject)]
struct Crew {
    model: Rc<Model>,
    #[init]
    life: Cell<usize>,
}

impl Entity for Actor {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.model.hook(self.life, Hook::Start);
    }

    fn update(&mut self, _: &EntityCx<Self>) {
        self.model.hook(self.life, Hook::Update);
    }

    fn active_changed(&mut self, _: &EntityCx<Self>, active: bool) {
        self.model.hook(self.life, Hook::Told(active));
    }

    fn stop(&mut self, _: &EntityCx<Self>) {
        self.model.hook(self.life, Hook::Stop);
    }
}

impl Service for Crew {
    fn start(&self, _: &Cx<Self>) {
        self.model.hook(self.life.get(), Hook::Start);
    }

    fn update(&self, _: &Cx<Self>) {
        self.model.hook(self.life.get(), Hook::Update);
    }

    fn active_changed(&self, _: &Cx<Self>, active: bool) {
        self.model.hook(self.life.get(), Hook::Told(active));
    }

    fn stop(&self, _: &Cx<Self>) {
        self.model.hook(self.life.get(), Hook::Stop);
    }
}

impl Model {
    fn lineage(&self, thing: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(thing), |&thing| self.things.borrow()[thing].parent)
    }

    fn is_alive(&self, thing: usize) -> bool {
        self.things.borrow()[thing].alive
    }

    fn is_active(&self, thing: usize) -> bool {
        self.is_alive(thing)
            && self
                .lineage(thing)
                .all(|one| self.things.borrow()[one].own_active)
    }

    fn kill(&self, thing: usize) {
        if std::mem::take(&mut self.things.borrow_mut()[thing].alive) {
            let count = self.things.borrow().len();
            let depends = |&other: &usize| {
                let other = &self.things.borrow()[other];
                other.parent == Some(thing) || other.context == Some(thing)
            };
            (0..count)
                .filter(depends)
                .for_each(|other| self.kill(other));
        }
    }

    fn add(&self, node: Node, parent: Option<usize>, context: Option<usize>) -> usize {
        let (mut things, actor) = (self.things.borrow_mut(), node.get());
        things.push(Thing {
            node,
            actor,
            parent,
            context,
            alive: true,
            own_active: true,
        });
        things.len() - 1
    }

    fn new_life(&self, thing: usize) -> usize {
        let mut lives = self.lives.borrow_mut();
        lives.push(Life {
            thing,
            ..Life::default()
        });
        lives.len() - 1
    }

    fn hook(&self, life: usize, hook: Hook) {
        self.trace.borrow_mut().push((life, hook));
        let mut lives = self.lives.borrow_mut();
        let life = &mut lives[life];
        assert_eq!(life.started, hook != Hook::Start, "{hook:?}");
        assert!(!life.stopped, "{hook:?} after stop");
        assert_eq!(self.is_alive(life.thing), hook != Hook::Stop, "{hook:?}");
        assert_eq!(
            self.is_active(life.thing),
            !matches!(hook, Hook::Stop | Hook::Told(false)),
            "{hook:?}"
        );
        match hook {
            Hook::Start => life.started = true,
            Hook::Update => life.updates += 1,
            Hook::Told(active) => assert_eq!(std::mem::replace(&mut life.asleep, !active), active),
            Hook::Stop => life.stopped = true,
        }
        drop(lives);
        let due: Vec<_> = self
            .waiting
            .borrow_mut()
            .extract_if(.., |(when, _)| *when == hook)
            .collect();
        due.into_iter().for_each(|(_, act)| self.act(act));
    }

    /// Does it to both the game and the model. No hook may run meanwhile.
    fn act(&self, act: Act) {
        self.acts.update(|acts| acts + 1);
        let pick = |number: usize| {
            let things = self.things.borrow();
            // The latest are the likeliest to be alive. Thing 0 is the project.
            let thing = things.len() - 1 - number % (things.len() - 1);
            (thing, things[thing].node.clone())
        };
        match act {
            Act::Spawn { factory, under } => self.spawn(factory, under.map(pick)),
            Act::Despawn(number) => {
                let (thing, node) = pick(number);
                node.despawn();
                self.kill(thing);
            }
            Act::Move(number, under) => {
                let ((thing, node), (parent, parent_node)) = (pick(number), pick(under));
                let is_scene = self.things.borrow()[thing].actor.is_none();
                let is_cycle =
                    self.is_alive(parent) && self.lineage(parent).any(|one| one == thing);
                let refused = node.set_parent(&parent_node, Keep::World).is_err();
                assert_eq!(refused, self.is_alive(thing) && (is_scene || is_cycle));
                if !refused && !self.is_alive(parent) {
                    self.kill(thing);
                } else if !refused && self.is_alive(thing) {
                    self.things.borrow_mut()[thing].parent = Some(parent);
                }
            }
            Act::SetActive(number, active) => {
                let (thing, node) = pick(number);
                node.set_active(active);
                self.things.borrow_mut()[thing].own_active = active;
            }
            Act::ChangeScene => self
                .scene
                .borrow()
                .iter()
                .for_each(|(_, loader)| loader.load(())),
        }
        self.compare();
    }

    fn spawn(&self, number: usize, under: Option<(usize, Node)>) {
        let factories = self.factories.borrow().clone();
        let (context, factory, in_ship) =
            &factories[factories.len() - 1 - number / 2 % factories.len()];
        let is_ship = number.is_multiple_of(2) && !in_ship;
        let (parent, spawned) = match under {
            Some((parent, node)) => (parent, factory.under(&node).try_spawn(is_ship)),
            None => (*context, factory.try_spawn(is_ship)),
        };
        let alive = self.is_alive(parent) && self.is_alive(*context);
        assert_eq!(spawned.as_ref().is_ok_and(Handle::is_alive), alive);
        let (true, Ok(actor)) = (alive, spawned) else {
            return;
        };
        let root = self.add(actor.node(), Some(parent), Some(*context));
        let limb = actor.node().children().remove(0);
        let inner = self.add(
            limb.clone(),
            Some(root),
            Some(if is_ship { root } else { *context }),
        );
        limb.get::<Actor>()
            .unwrap()
            .with(|limb| limb.life = self.new_life(inner));
        actor.with(|actor| {
            actor.life = self.new_life(root);
            if is_ship {
                actor.crew.as_ref().unwrap().life.set(self.new_life(root));
                self.factories
                    .borrow_mut()
                    .push((root, actor.factory.clone(), true));
            }
        });
    }

    /// Every change shows at once.
    fn compare(&self) {
        let things = self.things.borrow();
        for (index, thing) in things.iter().enumerate() {
            assert_eq!(thing.node.is_alive(), thing.alive);
            assert_eq!(thing.node.is_active(), self.is_active(index));
            if let Some(actor) = &thing.actor {
                assert_eq!(actor.is_alive(), thing.alive);
                let parent = thing.parent.map(|parent| things[parent].node.clone());
                assert!(!thing.alive || thing.node.parent() == parent);
            }
        }
    }

    /// Outside the game's code, no hook is still owed.
    fn check_settled(&self) {
        self.compare();
        for life in self.lives.borrow().iter() {
            let (alive, active) = (self.is_alive(life.thing), self.is_active(life.thing));
            assert!(life.started || !active, "a start was missed");
            assert_eq!(life.stopped, life.started && !alive);
            assert!(!alive || !life.started || life.asleep != active);
        }
    }

    fn frame(&self, bed: &mut TestBed) {
        let (acts, things) = (self.acts.get(), self.things.borrow().len());
        self.lives
            .borrow_mut()
            .iter_mut()
            .for_each(|life| life.updates = 0);
        let before = self.lives.borrow().len();
        bed.step();
        let undisturbed = (acts, things) == (self.acts.get(), self.things.borrow().len());
        for (index, life) in self.lives.borrow().iter().enumerate() {
            assert!(life.updates <= u32::from(index < before));
            assert!(!undisturbed || life.updates == u32::from(self.is_active(life.thing)));
        }
    }
}

/// Gives a context its factory, with a pool if the project asks for them.
#[derive(Installer)]
struct ActorFactory {
    #[setting(default)]
    in_ship: bool,
}

struct Pooling;

impl Installer for ActorFactory {
    fn install(&self, binder: &mut Binder) {
        let pooled = binder.is_bound::<Pooling>();
        let mut factory = binder.factory::<bool, Actor>().from_prefab("drone.ron");
        if !self.in_ship {
            factory = factory.from_prefab("ship.ron").when(|is_ship| *is_ship);
        }
        if pooled {
            factory.pooled(Pool::new(2).grow_by(3).max_idle(5));
        }
        if self.in_ship {
            binder.service::<Crew>();
        }
    }
}

/// Tells the model of a scene as it is built, which is just before the last one is despawned.
fn stage(binder: &mut Binder) {
    binder.scene::<()>("test.ron");
    let open = |model: Rc<Model>, node: Node, factory: Actors, loader: SceneLoader<()>| {
        let scene = model.add(node, Some(0), Some(0));
        model.factories.borrow_mut().push((scene, factory, false));
        model
            .scene
            .replace(Some((scene, loader)))
            .into_iter()
            .for_each(|(old, _)| model.kill(old));
    };
    binder.bind::<()>().from_fn(open).eager();
}

fn play(steps: &[Step], pooled: bool) -> Vec<(usize, Hook)> {
    let model = Rc::new(Model::default());
    let bound = model.clone();
    let project = move |binder: &mut Binder| {
        binder.bind::<Model>().to_value(bound.clone());
        if pooled {
            binder.bind::<Pooling>().from_fn(|| Pooling);
        }
        binder.install(&ActorFactory { in_ship: false });
        let open = |model: Rc<Model>, node: Node, factory: Actors| {
            model
                .factories
                .borrow_mut()
                .push((model.add(node, None, None), factory, false));
        };
        binder.bind::<()>().from_fn(open).eager();
    };
    let mut bed = TestBed::new()
        .file(
            "drone.ron",
            "Prefab(entities: [Actor], children: [(entities: [Actor])])",
        )
        .file(
            "ship.ron",
            r#"Prefab(prefab: "drone.ron", installers: [ActorFactory(in_ship: true)])"#,
        )
        .scene_text("Scene(installers: [ActorFactory])")
        .install(project)
        .overlay(stage)
        .start();
    let (orders, acting) = (Event::<Act>::default(), model.clone());
    let obeying = orders.listen(move |act| acting.act(*act));
    for &step in steps {
        match step {
            Step::Now(act) => orders.emit(act),
            Step::InNext(hook, act) => model.waiting.borrow_mut().push((hook, act)),
            Step::Frame => model.frame(&mut bed),
        }
        model.check_settled();
    }
    model.kill(0);
    drop((bed, obeying));
    model.check_settled();
    drop((
        model.things.take(),
        model.factories.take(),
        model.scene.take(),
    ));
    assert_eq!(
        Rc::strong_count(&model),
        1,
        "an entity or a service is left"
    );
    model.trace.take()
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let pick = || 0..14_usize;
    let act = prop_oneof![
        8 => (pick(), prop::option::of(pick())).prop_map(|(factory, under)| Act::Spawn { factory, under }),
        2 => pick().prop_map(Act::Despawn),
        4 => (pick(), pick()).prop_map(|(one, under)| Act::Move(one, under)),
        4 => (pick(), any::<bool>()).prop_map(|(one, active)| Act::SetActive(one, active)),
        1 => Just(Act::ChangeScene),
    ];
    let hooks = [
        Hook::Start,
        Hook::Update,
        Hook::Told(false),
        Hook::Told(true),
        Hook::Stop,
    ];
    let step = prop_oneof![
        3 => act.clone().prop_map(Step::Now),
        3 => (0..hooks.len(), act).prop_map(move |(hook, act)| Step::InNext(hooks[hook], act)),
        1 => Just(Step::Frame),
    ];
    prop::collection::vec(step, 0..90)
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_sequence_follows_the_model_and_gives_the_same_trace_with_pools(steps in steps()) {
        prop_assert_eq!(play(&steps, false), play(&steps, true));
    }
}
