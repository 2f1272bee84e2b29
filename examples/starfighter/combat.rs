//! What both sides share: damage, bullets and effects.

use zenquad::prelude::*;

#[interface]
#[cfg_attr(test, mockall::automock)]
pub trait Damageable {
    fn hurt(&mut self, damage: u32);
}

#[data]
#[derive(Copy, Eq, PartialOrd, Ord)]
pub enum Ammo {
    Laser,
    Needle,
    Plasma,
}

/// Each is a prefab of particles and a sound, which despawns itself.
#[data]
#[derive(Copy, Eq, PartialOrd, Ord)]
pub enum Effect {
    Spark,
    Blast,
    BigBlast,
    Ouch,
    Bonus,
    Nova,
}

/// Flies straight ahead, and hurts the first thing that its trigger detects.
#[derive(Entity)]
pub struct Bullet {
    #[setting]
    speed: f32,
    #[setting]
    damage: u32,
    #[find(node)]
    trigger: Handle<Trigger>,
    effects: Factory<Effect, Node>,
    screen: Rc<Screen>,
    node: Node,
}

impl Entity for Bullet {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on_enter(&self.trigger, |this, target: &Handle<dyn Damageable>| {
            target.with(|target| target.hurt(this.damage));
            this.effects.at(this.node.position()).spawn(Effect::Spark);
            this.node.despawn();
        });
    }

    fn update(&mut self, cx: &EntityCx<Self>) {
        let step = self.node.forward() * self.speed * cx.delta();
        self.node.translate(step);
        if !self.screen.visible_area().contains(self.node.position()) {
            self.node.despawn();
        }
    }
}
