//! What every enemy has: a hull, a thruster and a state machine. Its prefab's sub-container
//! supplies the tactics.

use zenquad::prelude::*;

use crate::combat::{Damageable, Effect};
use crate::hud::Points;
use crate::level::Score;
use crate::ship::{Pickup, Radar};
use crate::tactics::{Attack, Follow};

/// The argument of an enemy's spawn.
#[derive(Clone)]
pub struct Sortie {
    pub wave: u32,
    pub boss: bool,
    /// Where it idles.
    pub station: Vec2,
    /// Multiplies its health.
    pub toughness: f32,
    /// Speeds up its state machine.
    pub pace: f32,
}

#[derive(Entity)]
#[entity(implements(Damageable))]
pub struct Enemy {
    #[setting]
    health: f32,
    #[setting]
    worth: u32,
    #[setting]
    drop_chance: f64,
    /// What it and the ship each take when they collide.
    #[setting]
    crash: (u32, u32),
    #[setting]
    death: Effect,
    #[find(node)]
    trigger: Handle<Trigger>,
    #[find(below)]
    animation: Handle<Animation>,
    #[find(below)]
    bar: Option<Handle<ProgressBar>>,
    sortie: Arg<Sortie>,
    score: Rc<dyn Score>,
    random: Rc<dyn Random>,
    effects: Factory<Effect, Node>,
    points: Factory<Points, Node>,
    pickups: Factory<(), Pickup>,
    node: Node,
    #[init]
    damage: u32,
}

impl Entity for Enemy {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on_enter(&self.trigger, |this, ship: &Handle<dyn Damageable>| {
            ship.with(|ship| ship.hurt(this.crash.1));
            this.hurt(this.crash.0);
        });
    }
}

impl Damageable for Enemy {
    fn hurt(&mut self, damage: u32) {
        self.damage += damage;
        let left = 1.0 - self.damage as f32 / (self.health * self.sortie.toughness).floor();
        if let Some(bar) = &self.bar {
            bar.with(|bar| bar.set_value(left));
        }
        self.animation.with(|animation| animation.play("hit"));
        if left <= 0.0 {
            let (here, points) = (self.node.position(), self.score.add(self.worth));
            self.points.at(here).spawn(Points(points));
            self.effects.at(here).spawn(self.death);
            if self.random.chance(self.drop_chance) {
                self.pickups.at(here).spawn(());
            }
            self.node.despawn();
        }
    }
}

/// Moves its node, with inertia. What leaves at the bottom comes back at the top.
#[derive(Entity)]
pub struct Thruster {
    #[setting]
    speed: f32,
    /// How quickly it reaches the velocity that it is asked for.
    #[setting]
    agility: f32,
    /// How far off the screen it goes before it comes back.
    #[setting]
    margin: f32,
    screen: Rc<Screen>,
    node: Node,
    #[init]
    pub wanted: Vec2,
    #[init]
    velocity: Vec2,
}

impl Thruster {
    fn head_for(&mut self, goal: Vec2) {
        let way = (goal - self.node.position()) * self.agility / 2.0;
        self.wanted = way.clamp_length_max(self.speed);
    }
}

impl Entity for Thruster {
    fn update(&mut self, cx: &EntityCx<Self>) {
        let share = 1.0 - (-self.agility * cx.delta()).exp();
        self.velocity = self.velocity.lerp(self.wanted, share);
        let mut next = self.node.position() + self.velocity * cx.delta();
        if next.y > self.screen.size().y + self.margin {
            next.y = -self.margin;
        }
        self.node.set_position(next);
    }
}

#[data]
#[derive(Copy)]
pub enum Mode {
    Idle,
    Follow,
    Attack,
}

/// The state machine: it idles at its station, follows the ship, and makes its next attack.
#[derive(Entity)]
pub struct Brain {
    /// A setting, so that the dump and the inspector show it.
    #[setting(default = Mode::Idle)]
    pub mode: Mode,
    #[setting]
    idle: Duration,
    #[setting]
    follow: Duration,
    /// How long `warning` shows before an attack.
    #[setting]
    wind_up: Duration,
    #[setting]
    warning: Node,
    /// How quickly it turns to face the ship, in degrees a second.
    #[setting]
    turn: f32,
    path: Rc<dyn Follow>,
    attacks: Vec<Rc<dyn Attack>>,
    thruster: Handle<Thruster>,
    radar: Rc<dyn Radar>,
    sortie: Arg<Sortie>,
    cx: EntityCx<Self>,
    #[init]
    attacks_made: usize,
}

impl Entity for Brain {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.enter(self.mode);
    }

    fn update(&mut self, cx: &EntityCx<Self>) {
        let ship = self.radar.ship();
        let goal = match (self.mode, ship) {
            (Mode::Attack, _) => return,
            (Mode::Follow, Some(ship)) => self.path.goal(ship),
            _ => self.sortie.station,
        };
        self.thruster.with(|thruster| thruster.head_for(goal));
        let look = ship.map_or(Vec2::Y, |ship| ship - cx.node().position());
        cx.node().turn_towards(look, self.turn * cx.delta());
    }
}

impl Brain {
    fn enter(&mut self, mode: Mode) {
        self.mode = self.radar.ship().map_or(Mode::Idle, |_| mode);
        let (cx, pace) = (&self.cx, self.sortie.pace.max(0.01));
        match self.mode {
            Mode::Idle => cx.after(self.idle.div_f32(pace), |it| it.enter(Mode::Follow)),
            Mode::Follow => cx.after(self.follow.div_f32(pace), |it| it.enter(Mode::Attack)),
            Mode::Attack => {
                self.warning.set_active(true);
                self.thruster.with(|thruster| thruster.wanted = Vec2::ZERO);
                cx.after(self.wind_up, |it| it.strike(0))
            }
        };
    }

    fn strike(&mut self, step: u32) {
        self.warning.set_active(false);
        let attack = self.attacks.iter().cycle().nth(self.attacks_made);
        if let Some(wait) = attack.and_then(|attack| attack.strike(step)) {
            self.cx.after(wait, move |this| this.strike(step + 1));
        } else {
            self.attacks_made += 1;
            self.enter(Mode::Idle);
        }
    }
}
