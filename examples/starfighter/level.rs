//! One run: its factories, its waves and its score.

use std::cell::Cell;
use std::collections::BTreeMap;

use zenquad::prelude::*;

use crate::Game;
use crate::combat::{Ammo, Effect};
use crate::enemy::{Enemy, Sortie};
use crate::hud::Points;
use crate::ship::{Pickup, Radar, Ship, ShipRadar};

/// A kind of enemy, and how soon and how often it comes.
#[data]
struct Recruit {
    prefab: PrefabPath,
    from_wave: u32,
    weight: f32,
    #[setting(default)]
    boss: bool,
}

#[derive(Installer)]
struct LevelInstaller {
    ship: NodeRef,
    waves: DataPath,
    roster: Vec<Recruit>,
    bullets: BTreeMap<Ammo, PrefabPath>,
    effects: BTreeMap<Effect, PrefabPath>,
    pickups: Vec<PrefabPath>,
    points: PrefabPath,
}

impl Installer for LevelInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.entity::<Ship>(&self.ship);
        binder.bind::<dyn Radar>().to::<ShipRadar>();
        binder.bind::<WavePlan>().from_file(&self.waves);
        binder.service::<Waves>();

        let bullets = binder.factory::<Ammo, Node>().under("Bullets");
        bullets.from_table(&self.bullets).pooled(300);
        let effects = binder.factory::<Effect, Node>().under("Effects");
        effects.from_table(&self.effects).pooled(60);
        let points = binder.factory::<Points, Node>().under("Effects");
        points.from_prefab(&self.points).pooled(12);
        let pickups = binder.factory::<(), Pickup>().under("Pickups");
        pickups.from_prefabs(&self.pickups);

        let mut enemies = binder.factory::<Sortie, Enemy>().under("Enemies");
        for kind in self.roster.iter().cloned() {
            enemies = enemies.from_prefab(&kind.prefab).weight(kind.weight);
            enemies = enemies.when(move |it| it.boss == kind.boss && it.wave >= kind.from_wave);
        }
    }
}

#[data]
struct WavePlan {
    rest: Duration,
    gap: Duration,
    size: Rising,
    at_once: Rising,
    toughness: Rising,
    pace: Rising,
    boss_every: u32,
    entry_height: f32,
    stations: Rect,
}

/// A number in the first wave, what each later wave adds, and the most that it comes to.
#[data]
struct Rising(f32, f32, f32);

impl Rising {
    fn at(&self, wave: u32) -> f32 {
        let Self(first, step, most) = *self;
        (first + step * (wave - 1) as f32).min(most)
    }
}

#[derive(Inject)]
struct Waves {
    plan: Rc<WavePlan>,
    game: Rc<Game>,
    random: Rc<dyn Random>,
    enemies: Factory<Sortie, Enemy>,
    flying: Query<Enemy>,
}

impl Service for Waves {
    fn start(&self, cx: &Cx<Self>) {
        cx.task(async |this, cx| {
            let plan = &this.plan;
            for wave in 1.. {
                this.game.wave.set(wave);
                cx.delay(plan.rest).await;
                let mut size = plan.size.at(wave) as u32;
                if wave.is_multiple_of(plan.boss_every) {
                    this.launch(wave, true);
                    size /= 2;
                }
                while size > 0 || this.flying.iter().next().is_some() {
                    if size > 0 && this.flying.iter().count() < plan.at_once.at(wave) as usize {
                        this.launch(wave, false);
                        size -= 1;
                    }
                    cx.delay(plan.gap).await;
                }
            }
        });
    }
}

impl Waves {
    fn launch(&self, wave: u32, boss: bool) {
        let station = self.random.point_in(self.plan.stations);
        let entry = (station.x, self.plan.entry_height);
        self.enemies.at(entry).spawn(Sortie {
            wave,
            boss,
            station,
            toughness: self.plan.toughness.at(wave),
            pace: self.plan.pace.at(wave),
        });
    }
}

#[interface]
#[cfg_attr(test, mockall::automock)]
pub trait Score {
    /// Counts a kill, and gives the points that it earned.
    fn add(&self, worth: u32) -> u32;
}

/// Kills in quick succession raise a multiplier, which a lull or a hit takes away.
#[derive(Inject)]
#[service(implements(Score))]
struct ComboScore {
    #[setting]
    lull: Duration,
    #[setting]
    kills_per_step: u32,
    #[setting]
    most: u32,
    game: Rc<Game>,
    cx: Cx<Self>,
    #[init]
    streak: Cell<u32>,
    #[init]
    lapse: Cell<Ticket>,
}

impl Service for ComboScore {
    fn start(&self, cx: &Cx<Self>) {
        self.game.score.set(0);
        self.set_streak(0);
        cx.on(self.game.hull.changes(), |this, hull| {
            if hull.new < hull.old {
                this.set_streak(0);
            }
        });
    }
}

impl ComboScore {
    fn set_streak(&self, streak: u32) {
        self.streak.set(streak);
        let combo = 1 + streak / self.kills_per_step.max(1);
        self.game.combo.set(combo.min(self.most));
    }
}

impl Score for ComboScore {
    fn add(&self, worth: u32) -> u32 {
        let points = worth * self.game.combo.get();
        self.game.score.update(|score| *score += points);
        self.set_streak(self.streak.get() + 1);
        let lapse = self.cx.after(self.lull, |this| this.set_streak(0));
        self.lapse.replace(lapse).cancel();
        points
    }
}
