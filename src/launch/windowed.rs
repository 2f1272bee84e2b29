//! A run in a window.

use std::cell::Cell;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;

use super::driver::{Driver, Prepared, RunOptions};
#[cfg(feature = "dev")]
use super::inspector::Inspector;
use super::output;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::engine::{Config, Frame};
use crate::platform::{DrawList, write_atomically};
use crate::window::{self, App, Flow, WindowOptions};

pub(super) fn run(
    mut config: Config,
    scene: &str,
    chosen: Option<&Path>,
    options: RunOptions,
) -> Result<ExitCode, Diagnostics> {
    let window = WindowOptions {
        title: config.title.clone(),
        size: config.size,
        pixel_art: config.view.pixel_art,
        ..WindowOptions::default()
    };
    config.audio.speaker = Some(Rc::new(window.speaker.clone()));
    let status = Rc::new(Cell::new(ExitCode::SUCCESS));
    let app = Windowed {
        screenshot: options.screenshot.clone(),
        #[cfg(feature = "dev")]
        inspector: Inspector::new(window::seconds, &options),
        prepared: Some(Prepared::new(config, scene, chosen, options)?),
        driver: None,
        status: status.clone(),
    };
    window::run(window, app)?;
    Ok(status.get())
}

struct Windowed {
    /// Until the first frame: a game that gets no window must not have started.
    prepared: Option<Prepared>,
    driver: Option<Driver>,
    screenshot: Option<PathBuf>,
    #[cfg(feature = "dev")]
    inspector: Inspector,
    status: Rc<Cell<ExitCode>>,
}

const STARTED: &str = "the window runs a frame before anything else";

impl App for Windowed {
    fn frame(&mut self, frame: &window::Frame) -> Flow {
        if let Some(prepared) = self.prepared.take() {
            self.driver = Some(prepared.start());
        }
        let driver = self.driver.as_mut().expect(STARTED);
        driver.watch(frame.time.into());
        let live = Some(Frame {
            passed: frame.time.into(),
            viewport: frame.viewport,
            events: frame.events,
        });
        #[cfg(feature = "dev")]
        let live = live.and_then(|live| self.inspector.filter(&driver.game, live));
        if let Some(live) = live.filter(|_| driver.goes_on()) {
            driver.frame(&live);
        }
        if driver.goes_on() {
            Flow::Continue
        } else {
            Flow::Stop
        }
    }

    fn draw_list(&self) -> impl Deref<Target = DrawList> {
        self.driver.as_ref().expect(STARTED).draw()
    }

    #[cfg(feature = "dev")]
    fn has_panel(&self) -> bool {
        self.inspector.is_open()
    }

    #[cfg(feature = "dev")]
    fn fill_panel(&mut self, viewport: crate::platform::Viewport, ui: &mut dyn window::Ui) {
        let game = &self.driver.as_ref().expect(STARTED).game;
        self.inspector.show(game, viewport, ui);
    }

    fn wants_screenshot(&self) -> bool {
        self.screenshot.is_some()
    }

    fn stop(self, screenshot: Option<Result<Vec<u8>, Diagnostic>>) {
        let mut driver = self.driver.expect(STARTED);
        if let Some((path, png)) = self.screenshot.zip(screenshot) {
            driver.report(png.and_then(|png| write_atomically(&path, &png)));
        }
        self.status.set(output::status(driver.finish()));
    }
}
