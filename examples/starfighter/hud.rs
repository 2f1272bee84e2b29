//! What is only for show. Text that follows the state needs no code: see `screens/`.

use zenquad::prelude::*;

use crate::{Game, Phase};

/// Shows its node in these phases only.
#[derive(Entity)]
struct Shown {
    #[setting]
    during: Vec<Phase>,
    game: Rc<Game>,
    node: Node,
}

impl Entity for Shown {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.watch(&self.game.phase, |this, phase| {
            this.node.set_visible(this.during.contains(phase));
        });
    }
}

/// Lights as many lamps as the ship has hull and power, and announces each wave.
#[derive(Entity)]
struct Hud {
    #[setting]
    hull: Node,
    #[setting]
    power: Node,
    #[setting]
    combo: Node,
    #[setting]
    banner: Node,
    #[setting]
    banner_time: Duration,
    game: Rc<Game>,
    cx: EntityCx<Self>,
}

impl Entity for Hud {
    fn start(&mut self, cx: &EntityCx<Self>) {
        fn light(lamps: &Node, count: u32) {
            for (index, lamp) in (0..).zip(lamps.children()) {
                lamp.set_visible(index < count);
            }
        }
        cx.watch(&self.game.hull, |this, &n| light(&this.hull, n));
        cx.watch(&self.game.power, |this, &n| light(&this.power, n));
        cx.watch(&self.game.combo, |this, &n| this.combo.set_visible(n > 1));
        cx.watch(&self.game.wave, |this, _| {
            let opening = this.cx.tween(0.0, 1.0, this.banner_time / 2);
            let there_and_back = opening.ease(Ease::OutExpo).and_back();
            there_and_back.start(|this, open| this.banner.set_scale((1.0, open)));
        });
    }
}

#[derive(Clone)]
pub struct Points(pub u32);

/// The number that fades where an enemy was.
#[derive(Entity)]
struct Popup {
    #[setting]
    time: Duration,
    #[find(node)]
    text: Handle<Text>,
    points: Arg<Points>,
}

impl Entity for Popup {
    fn start(&mut self, cx: &EntityCx<Self>) {
        let Points(points) = *self.points;
        self.text.with(|it| it.set_text(points.to_string()));
        let fade = cx.tween(1.0, 0.0, self.time).ease(Ease::InCubic);
        fade.start(|this, alpha| {
            (this.text).with(|it| it.set_color(it.color().with_alpha(alpha)));
        });
    }
}

/// Moves and spins its node. After `distance` it starts again if it `repeats`, or is despawned.
#[derive(Entity)]
struct Drift {
    #[setting(default)]
    velocity: Vec2,
    #[setting(default)]
    spin: f32,
    #[setting(default = f32::MAX)]
    distance: f32,
    #[setting(default)]
    repeats: bool,
    #[init]
    covered: f32,
}

impl Entity for Drift {
    fn update(&mut self, cx: &EntityCx<Self>) {
        cx.node().rotate(self.spin * cx.delta());
        cx.node().translate(self.velocity * cx.delta());
        self.covered += self.velocity.length() * cx.delta();
        if self.covered > self.distance && self.repeats {
            self.covered -= self.distance;
            (cx.node()).translate(-self.velocity.normalize_or_zero() * self.distance);
        } else if self.covered > self.distance {
            cx.node().despawn();
        }
    }
}
