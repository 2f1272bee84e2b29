//! The view of the world.

use std::rc::Rc;
use std::time::Duration;

use crate::{Entity, EntityCx, Node, Query, Rect, Screen, Vec2, vec2};

/// Shows the world with its node upright in the middle of the screen.
///
/// Of several on active nodes, the one that started last counts. A [`ScreenLayer`](crate::ScreenLayer)
/// ignores it, and [`Screen`] converts points between the screen and the world.
#[derive(Entity)]
pub struct Camera {
    /// A node to keep in the middle.
    #[setting]
    follow: Option<Node>,
    /// About how many seconds it trails behind that node.
    #[setting(default = 0.0)]
    lag: f32,
    /// How much it enlarges the world.
    #[setting(default = 1.0)]
    zoom: f32,
    /// A part of the world that the view stays inside.
    #[setting]
    limits: Option<Rect>,
    #[init]
    shake: Shake,
    screen: Rc<Screen>,
    node: Node,
}

#[derive(Default)]
struct Shake {
    strength: f32,
    length: f32,
    age: f32,
}

impl Shake {
    fn reach(&self) -> f32 {
        match self.age < self.length {
            true => self.strength * (1.0 - self.age / self.length).powi(2),
            false => 0.0,
        }
    }

    /// Waves that never line up look random, and leave the game's random numbers alone.
    fn offset(&self) -> Vec2 {
        let wave = |speed: f32, phase: f32| (self.age * speed + phase).sin();
        let x = 0.6 * wave(71.0, 0.9) + 0.4 * wave(113.0, 0.0);
        let y = 0.6 * wave(83.0, 2.6) + 0.4 * wave(127.0, 4.1);
        vec2(x, y) * self.reach()
    }
}

impl Camera {
    /// Follows another node, or none. It stays where it is when that node is despawned.
    pub fn follow(&mut self, target: impl Into<Option<Node>>) {
        self.follow = target.into();
    }

    /// Catches up with the node that it follows at once, as after a teleport.
    pub fn snap(&mut self) {
        self.approach(1.0);
    }

    /// How much it enlarges the world.
    pub fn zoom(&self) -> f32 {
        self.zoom
    }

    /// Changes how much it enlarges the world.
    pub fn set_zoom(&mut self, zoom: f32) {
        self.zoom = zoom;
        self.aim();
    }

    /// Keeps the view inside a part of the world, or frees it.
    pub fn set_limits(&mut self, limits: impl Into<Option<Rect>>) {
        self.limits = limits.into();
    }

    /// Shakes the view by up to `strength` design pixels, dying away over `length` of game time.
    /// It is the same on every run, and never cuts a stronger shake short.
    pub fn shake(&mut self, strength: f32, length: Duration) {
        if strength >= self.shake.reach() {
            self.shake = Shake {
                strength,
                length: length.as_secs_f32(),
                age: 0.0,
            };
        }
    }

    fn approach(&self, share: f32) {
        let here = self.node.world_position();
        let target = self.follow.as_ref().filter(|target| target.is_alive());
        let mut place = target.map_or(here, |target| {
            let there = target.world_position();
            there + (here - there) * (1.0 - share)
        });
        if let Some(limits) = self.limits {
            let play = ((limits.size() - self.screen.size() / self.zoom) / 2.0).max(Vec2::ZERO);
            place = place
                .max(limits.center() - play)
                .min(limits.center() + play);
        }
        if place != here && place.is_finite() {
            self.node.set_world_position(place);
        }
    }

    fn aim(&self) {
        self.screen
            .look_through(&self.node, self.shake.offset(), self.zoom);
    }
}

impl Entity for Camera {
    /// After all that could move its target.
    const PRIORITY: i32 = 1_000_000;

    fn start(&mut self, _: &EntityCx<Self>) {
        self.snap();
        self.aim();
    }

    fn late_update(&mut self, cx: &EntityCx<Self>) {
        self.approach(match self.lag > 0.0 {
            true => 1.0 - (-cx.delta() / self.lag).exp(),
            false => 1.0,
        });
        self.shake.age += cx.delta();
        self.aim();
    }
}

/// Shakes the view when its node starts, so that an explosion's prefab needs no code:
/// `CameraShake(strength: 12, length: 0.5)`. Without a [`Camera`] it does nothing.
#[derive(Entity)]
pub struct CameraShake {
    /// The most that the view moves, in design pixels.
    #[setting(default = 8.0)]
    strength: f32,
    /// How long it takes to die away.
    #[setting(default = Duration::from_millis(300))]
    length: Duration,
    cameras: Query<Camera>,
}

impl Entity for CameraShake {
    fn start(&mut self, _: &EntityCx<Self>) {
        for camera in self.cameras.iter() {
            camera.with(|camera| camera.shake(self.strength, self.length));
        }
    }
}
