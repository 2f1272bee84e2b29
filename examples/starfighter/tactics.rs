//! Ways to follow and to attack. A prefab picks them with `Bind`, so a new enemy takes no Rust.

use zenquad::prelude::*;

use crate::combat::Ammo;
use crate::enemy::{Sortie, Thruster};

#[interface]
#[cfg_attr(test, mockall::automock)]
pub trait Follow {
    /// Where to fly, with the ship at this point.
    fn goal(&self, ship: Vec2) -> Vec2;
}

/// Closes in to a distance.
#[derive(Inject)]
#[service(implements(Follow))]
struct Stalk {
    #[setting]
    distance: f32,
    node: Node,
}

impl Follow for Stalk {
    fn goal(&self, ship: Vec2) -> Vec2 {
        ship + (self.node.position() - ship).normalize_or_zero() * self.distance
    }
}

/// Keeps to its station's height, and moves across: a `pull` of 1 takes it right above the ship.
#[derive(Inject)]
#[service(implements(Follow))]
struct Shadow {
    #[setting]
    pull: f32,
    sortie: Arg<Sortie>,
}

impl Follow for Shadow {
    fn goal(&self, ship: Vec2) -> Vec2 {
        let station = self.sortie.station;
        station.lerp(vec2(ship.x, station.y), self.pull)
    }
}

#[interface]
#[cfg_attr(test, mockall::automock)]
pub trait Attack {
    /// Makes this step of the attack and gives the time until the next, or `None` if it is over.
    fn strike(&self, step: u32) -> Option<Duration>;
}

/// Charges straight ahead.
#[derive(Inject)]
#[service(implements(Attack))]
struct Ram {
    #[setting]
    speed: f32,
    #[setting]
    time: Duration,
    thruster: Handle<Thruster>,
}

impl Attack for Ram {
    fn strike(&self, step: u32) -> Option<Duration> {
        let charge = self.thruster.node().forward() * self.speed;
        self.thruster.with(|thruster| thruster.wanted = charge);
        (step == 0).then_some(self.time)
    }
}

/// Fires fans of bullets `spacing` degrees apart, each fan `twist` degrees on from the last.
#[derive(Inject)]
#[service(implements(Attack))]
struct Volley {
    #[setting]
    ammo: Ammo,
    #[setting]
    fans: u32,
    #[setting]
    interval: Duration,
    #[setting(default = 1)]
    width: u32,
    #[setting(default)]
    spacing: f32,
    #[setting(default)]
    twist: f32,
    #[setting]
    sound: SoundPath,
    bullets: Factory<Ammo, Node>,
    audio: Rc<dyn Audio>,
    node: Node,
}

impl Attack for Volley {
    fn strike(&self, step: u32) -> Option<Duration> {
        if step >= self.fans {
            return None;
        }
        let middle = self.node.rotation() + self.twist * step as f32;
        for index in 0..self.width {
            let angle = middle + self.spacing * (index as f32 - (self.width - 1) as f32 / 2.0);
            let bullet = self.bullets.at(self.node.position());
            bullet.rotated(angle).spawn(self.ammo);
        }
        self.audio.play(&self.sound);
        Some(self.interval)
    }
}
