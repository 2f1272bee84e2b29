//! An entity and a service that write down each thing that happens to them.

use std::cell::RefCell;

use zenquad::prelude::*;

#[derive(Default)]
pub struct Trace(RefCell<Vec<String>>);

impl Trace {
    /// A bed with a trace bound in its project context.
    pub fn bed() -> (TestBedBuilder, Rc<Self>) {
        let trace = Rc::<Self>::default();
        let bound = trace.clone();
        let install = move |binder: &mut Binder| _ = binder.bind::<Self>().to_value(bound.clone());
        (TestBed::new().install(install), trace)
    }

    pub fn write(&self, verb: &str, name: impl std::fmt::Display) {
        self.0.borrow_mut().push(format!("{verb} {name}"));
    }

    /// The lines since the last call that begin with one of `verbs`.
    pub fn take(&self, verbs: &str) -> String {
        let mut lines = self.0.take();
        lines.retain(|line| {
            verbs
                .split(' ')
                .any(|verb| line.split(' ').next() == Some(verb))
        });
        lines.join(", ")
    }
}

/// Writes `build` and `drop` for the struct that it is a field of.
pub struct Witness(pub Rc<Trace>);

impl Witness {
    pub fn bind(binder: &mut Binder) {
        let witness = |trace: Rc<Trace>| {
            trace.write("build", "one");
            Self(trace)
        };
        binder.bind::<Self>().from_fn(witness).transient();
    }
}

impl Drop for Witness {
    fn drop(&mut self) {
        self.0.write("drop", "one");
    }
}

/// Goes by the name of its node.
#[derive(Entity)]
pub struct Traced {
    trace: Rc<Trace>,
    _witness: Option<Rc<Witness>>,
}

impl Entity for Traced {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.trace.write("start", cx.node().name());
    }

    fn fixed_update(&mut self, cx: &EntityCx<Self>) {
        self.trace.write("fixed", cx.node().name());
    }

    fn update(&mut self, cx: &EntityCx<Self>) {
        self.trace.write("update", cx.node().name());
    }

    fn late_update(&mut self, cx: &EntityCx<Self>) {
        self.trace.write("late", cx.node().name());
    }

    fn active_changed(&mut self, cx: &EntityCx<Self>, active: bool) {
        self.trace
            .write(if active { "wake" } else { "sleep" }, cx.node().name());
    }

    fn stop(&mut self, cx: &EntityCx<Self>) {
        self.trace.write("stop", cx.node().name());
    }
}

/// Goes by its letter, and depends on a `D`.
#[derive(Inject)]
pub struct Letter<const NAME: char, D: 'static = Trace> {
    trace: Rc<Trace>,
    _dependency: Rc<D>,
    _witness: Option<Rc<Witness>>,
}

impl<const NAME: char, D> Service for Letter<NAME, D> {
    fn start(&self, _: &Cx<Self>) {
        self.trace.write("start", NAME);
    }

    fn fixed_update(&self, _: &Cx<Self>) {
        self.trace.write("fixed", NAME);
    }

    fn update(&self, _: &Cx<Self>) {
        self.trace.write("update", NAME);
    }

    fn late_update(&self, _: &Cx<Self>) {
        self.trace.write("late", NAME);
    }

    fn active_changed(&self, _: &Cx<Self>, active: bool) {
        self.trace
            .write(if active { "wake" } else { "sleep" }, NAME);
    }

    fn stop(&self, _: &Cx<Self>) {
        self.trace.write("stop", NAME);
    }
}

/// Binds a service for each letter. `b` depends on `a`, and `c` on `b`.
#[derive(Installer)]
pub struct Letters {
    of: String,
}

impl Installer for Letters {
    fn install(&self, binder: &mut Binder) {
        type A = Letter<'a'>;
        type B = Letter<'b', A>;
        for letter in self.of.chars() {
            match letter {
                'a' => _ = binder.service::<A>(),
                'b' => _ = binder.service::<B>(),
                'c' => _ = binder.service::<Letter<'c', B>>(),
                'x' => _ = binder.service::<Letter<'x'>>(),
                _ => panic!("there is no service `{letter}`"),
            }
        }
    }
}

pub fn letters(of: &str) -> Letters {
    Letters { of: of.into() }
}

type Action = Box<dyn FnOnce()>;

/// Runs a test's code inside its own hooks.
#[derive(Entity)]
pub struct Puppet {
    pub cx: EntityCx<Self>,
    #[init]
    pub in_update: Option<Action>,
    #[init]
    pub in_stop: Option<Action>,
}

impl Entity for Puppet {
    const PRIORITY: i32 = -1;

    fn update(&mut self, _: &EntityCx<Self>) {
        self.in_update
            .take()
            .into_iter()
            .for_each(|action| action());
    }

    fn stop(&mut self, _: &EntityCx<Self>) {
        self.in_stop.take().into_iter().for_each(|action| action());
    }
}

/// Runs a frame, with `action` in its first update.
pub fn in_update(bed: &mut TestBed, action: impl FnOnce() + 'static) {
    let puppet = bed.spawn::<Puppet>(());
    puppet.with(|puppet| puppet.in_update = Some(Box::new(action)));
    bed.step();
    puppet.node().despawn();
}

/// The report of a game that must not start.
#[track_caller]
pub fn refusal(bed: TestBedBuilder) -> String {
    bed.try_start().expect_err("the check passed").to_string()
}

#[track_caller]
pub fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}
