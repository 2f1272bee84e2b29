//! The player's ship, its gun, and what it picks up.

use zenquad::prelude::*;

use crate::combat::{Ammo, Bullet, Damageable, Effect};
use crate::enemy::Enemy;
use crate::{Action, Game, Phase};

#[derive(Entity)]
#[entity(implements(Damageable))]
pub struct Ship {
    #[setting]
    speed: f32,
    #[setting]
    hull: u32,
    /// Where it may fly.
    #[setting]
    arena: Rect,
    /// How far it leans into a turn, in degrees.
    #[setting]
    lean: f32,
    /// How long it cannot be hurt after a hit.
    #[setting]
    grace: Duration,
    #[setting]
    shield: Node,
    actions: Rc<dyn Actions<Action>>,
    effects: Factory<Effect, Node>,
    game: Rc<Game>,
    cx: EntityCx<Self>,
}

impl Entity for Ship {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.game.hull.set(self.hull);
        self.game.power.set(1);
    }

    fn update(&mut self, cx: &EntityCx<Self>) {
        use Action::*;
        let (node, heading) = (cx.node(), self.actions.vector(Left, Right, Up, Down));
        let next = node.position() + heading * self.speed * cx.delta();
        node.set_position(next.clamp(self.arena.min(), self.arena.max()));
        let nose = Vec2::from_angle((heading.x * self.lean).to_radians());
        node.turn_towards(nose, self.lean * 10.0 * cx.delta());
    }
}

impl Damageable for Ship {
    fn hurt(&mut self, damage: u32) {
        if self.shield.is_active() {
            return;
        }
        let (game, here) = (&self.game, self.cx.node().position());
        game.hull.set(game.hull.get().saturating_sub(damage));
        game.power.set(game.power.get().saturating_sub(1).max(1));
        self.effects.at(here).spawn(Effect::Ouch);
        self.shield.set_active(true);
        (self.cx).after(self.grace, |this| this.shield.set_active(false));
        if game.hull.get() == 0 {
            self.effects.at(here).spawn(Effect::BigBlast);
            game.phase.set(Phase::GameOver);
            self.cx.node().despawn();
        }
    }
}

/// All that enemies know of the player.
#[interface]
#[cfg_attr(test, mockall::automock)]
pub trait Radar {
    /// Where the ship is, while there is one.
    fn ship(&self) -> Option<Vec2>;
}

#[derive(Inject)]
pub struct ShipRadar(Handle<Ship>);

impl Radar for ShipRadar {
    fn ship(&self) -> Option<Vec2> {
        self.0.is_alive().then(|| self.0.node().position())
    }
}

#[derive(Entity)]
pub struct Gun {
    #[setting]
    reload: Duration,
    /// For each level of power, each barrel's place on the ship and its angle.
    #[setting]
    levels: Vec<Vec<(Vec2, f32)>>,
    #[find(node)]
    sound: Handle<Sound>,
    actions: Rc<dyn Actions<Action>>,
    bullets: Factory<Ammo, Node>,
    game: Rc<Game>,
    #[init]
    reloading: Ticket,
}

impl Entity for Gun {
    fn update(&mut self, cx: &EntityCx<Self>) {
        let wanted = self.actions.held(Action::Fire) || self.actions.pressed(Action::Fire);
        if wanted && !self.reloading.is_live() {
            self.reloading = cx.after(self.reload, |_| ());
            self.sound.with(Sound::play);
            let mut reached = self.levels.iter().take(self.game.power.get() as usize);
            for &(place, angle) in reached.next_back().into_iter().flatten() {
                let muzzle = cx.node().to_world(place);
                self.bullets.at(muzzle).rotated(angle).spawn(Ammo::Laser);
            }
        }
    }
}

/// `Nova` clears away all bullets, and hurts every enemy.
#[data]
enum Gift {
    Power { up_to: u32 },
    Repair { up_to: u32 },
    Nova { damage: u32 },
}

#[derive(Entity)]
pub struct Pickup {
    #[setting]
    gift: Gift,
    #[setting]
    effect: Effect,
    #[find(node)]
    trigger: Handle<Trigger>,
    enemies: Query<Enemy>,
    bullets: Query<Bullet>,
    effects: Factory<Effect, Node>,
    game: Rc<Game>,
    node: Node,
}

impl Entity for Pickup {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on(self.trigger.event(Trigger::entered), |this, _| {
            match this.gift {
                Gift::Power { up_to } => this.game.power.update(|n| *n = up_to.min(*n + 1)),
                Gift::Repair { up_to } => this.game.hull.update(|n| *n = up_to.min(*n + 1)),
                Gift::Nova { damage } => {
                    this.bullets.iter().for_each(|it| it.node().despawn());
                    for enemy in this.enemies.iter() {
                        enemy.with(|enemy| enemy.hurt(damage));
                    }
                }
            }
            this.effects.at(this.node.position()).spawn(this.effect);
            this.node.despawn();
        });
    }
}
