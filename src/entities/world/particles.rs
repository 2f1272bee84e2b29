//! Sparks, smoke and stars.

use std::cell::OnceCell;
use std::rc::Rc;

use rand_pcg::Pcg32;
use rand_pcg::rand_core::{Rng, SeedableRng};

use crate::{
    Affine2, Assets, Canvas, Color, Entity, EntityCx, Event, ImagePath, ImageStyle, Lerp, Node,
    Rect, Texture, Vec2,
};

/// Throws out dots or small images, in bursts or in a stream. They are not nodes, and touch nothing.
///
/// ```ron
/// Particles(burst: 40, speed: (60, 220), colors: ["yellow", "#ff400000"], despawn_when_done: true)
/// Particles(rate: 80, direction: 90, spread: 20, sizes: [8, 0])
/// ```
///
/// Its chance comes from `seed` and from where it first emits, and not from
/// [`Random`](crate::Random), so adding an effect does not change how a seeded game goes.
#[derive(Entity)]
pub struct Particles {
    /// How many it throws out at the start.
    #[setting(default)]
    burst: u32,
    /// How many it throws out each second.
    #[setting(default)]
    rate: f32,
    /// The most that live at once, up to a million. Any more are left out.
    #[setting(default = 1000)]
    limit: u32,
    /// The least and the most seconds that one lives.
    #[setting(default = (0.4, 0.8))]
    life: (f32, f32),
    /// The least and the most pixels a second that one starts with.
    #[setting(default = (40.0, 120.0))]
    speed: (f32, f32),
    /// Where they head, in degrees clockwise from the node's right.
    #[setting(default)]
    direction: f32,
    /// The angle of the fan around that direction, in degrees.
    #[setting(default = 360.0)]
    spread: f32,
    /// The width and height of the box around the node that they start in.
    #[setting(default)]
    area: Vec2,
    /// Added to their speed each second.
    #[setting(default)]
    gravity: Vec2,
    /// How quickly they slow down: at 1, to about a third in a second.
    #[setting(default)]
    drag: f32,
    /// The widths that one goes through in its life.
    #[setting(default = vec![4.0])]
    #[keep]
    sizes: Vec<f32>,
    /// The colours that one goes through in its life.
    #[setting(default = vec![Color::WHITE, Color::WHITE.with_alpha(0.0)])]
    colors: Vec<Color>,
    /// Drawn in place of a dot.
    #[setting]
    image: Option<ImagePath>,
    /// Whether they move with the node. By default they are left behind.
    #[setting(default)]
    attached: bool,
    /// Whether the stream starts as if it had been running for a while.
    #[setting(default)]
    prewarm: bool,
    /// Whether the node is despawned when the last one has gone and no stream is on.
    #[setting(default)]
    despawn_when_done: bool,
    /// Tells apart emitters that start in the same place.
    #[setting(default)]
    seed: u64,
    #[init]
    #[keep]
    live: Vec<Particle>,
    /// Those asked for and not yet thrown out.
    #[init]
    owed: u32,
    /// The part of a particle that the stream has built up.
    #[init]
    carry: f32,
    #[init]
    chance: Option<Pcg32>,
    #[init]
    texture: OnceCell<Texture>,
    #[init]
    finished: Event,
    assets: Rc<Assets>,
}

struct Particle {
    position: Vec2,
    velocity: Vec2,
    age: f32,
    life: f32,
}

impl Particle {
    fn advance(&mut self, seconds: f32, gravity: Vec2, drag: f32) {
        let before = self.velocity;
        self.velocity = (before + gravity * seconds) / (1.0 + drag.max(0.0) * seconds);
        self.position += (before + self.velocity) * (seconds / 2.0);
        self.age += seconds;
    }
}

impl Particles {
    const MOST: u32 = 1_000_000;

    /// Throws out this many more, in its next `late_update`.
    pub fn emit(&mut self, count: u32) {
        self.owed = self.owed.saturating_add(count);
    }

    /// Changes how many it throws out each second. Zero ends the stream.
    pub fn set_rate(&mut self, rate: f32) {
        self.rate = rate;
    }

    /// Changes the colours that each goes through.
    pub fn set_colors(&mut self, colors: impl IntoIterator<Item = Color>) {
        self.colors.clear();
        self.colors.extend(colors);
    }

    /// How many are alive.
    pub fn count(&self) -> usize {
        self.live.len()
    }

    /// Happens when the last one has gone and no stream is on.
    pub fn finished(&self) -> &Event {
        &self.finished
    }

    /// Each has been flying for up to `lead` seconds, so that a stream does not come in clumps.
    fn throw(&mut self, count: u32, lead: f32, node: &Node) {
        let room = (self.limit.min(Self::MOST) as usize).saturating_sub(self.live.len());
        if count == 0 || room == 0 {
            return;
        }
        let world = world_of(node);
        let space = if self.attached {
            Affine2::IDENTITY
        } else {
            world
        };
        let chance = self.chance.get_or_insert_with(|| {
            let [x, y] = world
                .translation
                .to_array()
                .map(|part| u64::from(part.to_bits()));
            Pcg32::seed_from_u64((x << 32 | y) ^ self.seed)
        });
        let mut between = |(low, high): (f32, f32)| {
            Lerp::lerp(
                &low,
                &high,
                (chance.next_u32() >> 8) as f32 / (1 << 24) as f32,
            )
        };
        for _ in 0..room.min(count as usize) {
            let angle = self.direction + self.spread * between((-0.5, 0.5));
            let velocity = Vec2::from_angle(angle.to_radians()) * between(self.speed);
            let start = self.area * Vec2::new(between((-0.5, 0.5)), between((-0.5, 0.5)));
            let mut particle = Particle {
                position: space.transform_point2(start),
                velocity: space.transform_vector2(velocity),
                age: 0.0,
                life: between(self.life),
            };
            particle.advance(between((0.0, lead)), self.gravity, self.drag);
            self.live
                .extend((particle.age < particle.life).then_some(particle));
        }
    }
}

impl Entity for Particles {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.live.clear();
        self.emit(self.burst);
        if self.prewarm {
            let longest = self.life.0.max(self.life.1);
            self.throw((self.rate * longest) as u32, longest, cx.node());
        }
    }

    fn late_update(&mut self, cx: &EntityCx<Self>) {
        let (seconds, was_busy) = (cx.delta(), !self.live.is_empty() || self.owed > 0);
        self.live.retain_mut(|particle| {
            particle.advance(seconds, self.gravity, self.drag);
            particle.age < particle.life
        });
        let streamed = self.carry + (self.rate.max(0.0) * seconds).min(Self::MOST as f32);
        self.carry = streamed.fract();
        let owed = std::mem::take(&mut self.owed);
        self.throw(owed, 0.0, cx.node());
        self.throw(streamed as u32, seconds, cx.node());
        if self.live.is_empty() && self.rate <= 0.0 {
            if was_busy {
                self.finished.emit(());
            }
            if self.despawn_when_done {
                cx.node().despawn();
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        if self.live.is_empty() {
            return;
        }
        let to_local = match self.attached {
            true => Affine2::IDENTITY,
            false => world_of(canvas.node()).inverse(),
        };
        let load = |image| self.texture.get_or_init(|| self.assets.texture(image));
        let texture = self.image.as_ref().map(load);
        for particle in &self.live {
            let part = particle.age / particle.life;
            let center = to_local.transform_point2(particle.position);
            let width = along(&self.sizes, part).unwrap_or(0.0).max(0.0);
            let color = along(&self.colors, part).unwrap_or(Color::WHITE);
            match texture {
                Some(texture) => {
                    let rect =
                        Rect::from_center(center, texture.size() * (width / texture.size().x));
                    canvas.image_with(texture, rect, ImageStyle::new().tint(color));
                }
                None => canvas.circle(center, width / 2.0, color),
            }
        }
    }
}

/// From a node's own space to the world.
fn world_of(node: &Node) -> Affine2 {
    // Long arms, so that a node far from the origin loses little to rounding.
    const ARM: f32 = 1024.0;
    let origin = node.world_position();
    let axis = |direction: Vec2| (node.to_world(direction * ARM) - origin) / ARM;
    Affine2::from_cols(axis(Vec2::X), axis(Vec2::Y), origin)
}

/// The value this far through evenly spaced stops.
fn along<V: Lerp>(stops: &[V], part: f32) -> Option<V> {
    let place = part * stops.len().checked_sub(1)? as f32;
    let from = stops.get(place as usize).or(stops.last())?;
    Some(Lerp::lerp(
        from,
        stops.get(place as usize + 1).unwrap_or(from),
        place.fract(),
    ))
}
