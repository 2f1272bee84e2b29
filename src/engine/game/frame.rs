//! The phases of one frame.

use super::Game;
use crate::engine::time::{Ticks, TimeBase};
use crate::engine::world::Phase;
use crate::platform::{InputEvent, Viewport};
use crate::state::queue::{self, Hold};

/// All that the outside world tells one frame.
pub(crate) struct Frame<'a> {
    pub passed: Ticks,
    pub viewport: Viewport,
    /// With positions in window pixels.
    pub events: &'a [InputEvent],
}

impl Game {
    /// Runs input, fixed updates, updates, timers, tasks, tweens, triggers, late updates, changes
    /// of scene and layout. Whoever shows the frame then draws it.
    pub fn frame(&mut self, frame: &Frame) {
        if self.is_over() {
            return;
        }
        let ((), endless) = queue::catch(|| self.run_phases(frame));
        endless.into_iter().for_each(|fault| self.world.fail(fault));
    }

    fn run_phases(&mut self, frame: &Frame) {
        let world = self.world.clone();
        let (state, began_paused) = (&world.state, world.state.paused.get());
        let paused = || began_paused || state.paused.get();
        self.viewport = frame.viewport;
        self.elapsed = self.elapsed.plus(frame.passed);
        let passed = world.clock.advance(
            frame.passed,
            if began_paused {
                0.0
            } else {
                state.time_scale.get()
            },
        );
        world.mixer.advance(world.clock.delta(TimeBase::Real));
        world.services.begin_frame();
        world.stores.begin_frame();
        let deferred = world.next_frame.take();

        world.discard_picture();
        // Drawing catches up on layout too, and a run without it must not differ.
        world.lay_out();
        self.take_input(frame.events);
        deferred.into_iter().for_each(|send| send());
        world.probe.lap("input");

        let hold = Hold::new();
        self.unstepped = self.unstepped.plus(passed);
        world.clock.set_game_delta(self.fixed_step);
        while self.unstepped >= self.fixed_step && !paused() && !world.has_failed() {
            self.unstepped = self.unstepped.minus(self.fixed_step);
            self.built_in
                .devices
                .fixed_step(|| world.run_phase(Phase::Fixed, false, &hold));
        }
        if paused() {
            // Presses made in a pause menu are not for the game.
            self.built_in.devices.fixed_step(|| ());
        }
        world.clock.set_game_delta(passed);
        world.probe.lap("fixed update");

        let phases: [(_, &dyn Fn()); 6] = [
            ("update", &|| {
                world.run_phase(Phase::Update, paused(), &hold)
            }),
            ("timers", &|| world.fire_timers(&hold)),
            ("tasks", &|| world.run_tasks(&hold)),
            ("tweens", &|| world.run_tweens(&hold)),
            ("triggers", &|| world.detect_overlaps(&hold)),
            ("late update", &|| {
                world.run_phase(Phase::Late, paused(), &hold)
            }),
        ];
        phases
            .into_iter()
            .take_while(|_| !world.has_failed())
            .for_each(|(name, phase)| {
                phase();
                world.probe.lap(name);
            });
        drop(hold);
        if !self.is_over() {
            world.change_scenes(&self.setup);
        }
        world.probe.lap("scene changes");
        world.lay_out();
        world.review_widgets();
        world.probe.lap("layout");
    }

    fn take_input(&mut self, events: &[InputEvent]) {
        self.built_in.devices.begin_frame();
        let focused = &self.world.state.focused;
        let mut had_focus = self.had_focus;
        for event in events.iter().map(Some).chain([None]) {
            if had_focus && !focused.get() {
                while let Some(release) = self.built_in.devices.next_release() {
                    self.deliver(release);
                }
            }
            had_focus = focused.get();
            match event {
                Some(InputEvent::FocusLost) => focused.set(false),
                Some(InputEvent::FocusGained) => focused.set(true),
                _ => {}
            }
            event
                .into_iter()
                .for_each(|event| self.deliver(self.in_design_space(event)));
        }
        self.had_focus = had_focus;
    }

    fn deliver(&self, event: InputEvent) {
        let taken = self.world.offer_to_widgets(&event);
        self.built_in.devices.apply(&event, taken);
        if !taken {
            self.built_in.input_events.emit(event);
        }
    }

    fn in_design_space(&self, event: &InputEvent) -> InputEvent {
        let mut event = *event;
        if let InputEvent::PointerMoved(position)
        | InputEvent::PointerDown(_, position)
        | InputEvent::PointerUp(_, position)
        | InputEvent::Touch { position, .. } = &mut event
        {
            *position = self.viewport.window_to_design(*position);
        }
        event
    }
}
