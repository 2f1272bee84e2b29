//! The window's loop, and what it asks of the program inside it.

use std::ops::Deref;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::time::Duration;

use glam::Vec2;
use macroquad::miniquad::date;
use macroquad::{input, window};

use super::WindowSpeaker;
use super::events::Events;
use super::hush::Hush;
use super::painter::Painter;
use super::screen::Screen;
use crate::diagnostic::Diagnostic;
use crate::platform::{DrawList, InputEvent, Viewport};

/// How the window opens.
pub(crate) struct WindowOptions {
    pub title: String,
    /// The design size, at which the window starts.
    pub size: Vec2,
    /// Enlarge by whole numbers, and never blend neighbouring texels.
    pub pixel_art: bool,
    pub resizable: bool,
    pub fullscreen: bool,
    /// The window plays what is sent to any clone of this.
    pub speaker: WindowSpeaker,
}

impl Default for WindowOptions {
    fn default() -> Self {
        Self {
            title: "zenquad".to_owned(),
            size: Vec2::new(800.0, 600.0),
            pixel_art: false,
            resizable: true,
            fullscreen: false,
            speaker: WindowSpeaker::default(),
        }
    }
}

/// What happened since the last frame.
pub(crate) struct Frame<'a> {
    /// Real time, not clamped. The first frame's is a sixtieth of a second.
    pub time: Duration,
    pub viewport: Viewport,
    pub events: &'a [InputEvent],
}

/// Whether there is another frame after this one, which is drawn either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Continue,
    Stop,
}

/// The program in the window.
pub(crate) trait App {
    /// Runs one frame.
    fn frame(&mut self, frame: &Frame) -> Flow;

    /// The picture that the last frame left. It is held while its custom commands run.
    fn draw_list(&self) -> impl Deref<Target = DrawList>;

    /// Draws over everything, with macroquad's default camera.
    fn overlay(&mut self) {}

    /// Whether a panel stands beside the picture, which shrinks to make room.
    #[cfg(feature = "dev")]
    fn has_panel(&self) -> bool;

    /// Fills that panel, once the picture has been painted in `viewport`.
    #[cfg(feature = "dev")]
    fn fill_panel(&mut self, viewport: Viewport, ui: &mut dyn super::Ui);

    /// Whether `stop` should be given the last picture.
    fn wants_screenshot(&self) -> bool {
        false
    }

    /// Runs once, after a frame asked to stop or the player closed the window. The screenshot is
    /// a PNG file of the whole window.
    fn stop(self, screenshot: Option<Result<Vec<u8>, Diagnostic>>);
}

/// Opens the process's one window, and runs `app` in it until it stops. If there is no window to
/// be had, `app` is dropped without a call. In a browser this returns at once.
pub(crate) fn run(options: WindowOptions, app: impl App + 'static) -> Result<(), Diagnostic> {
    // This much can be told without a panic, which some builds cannot catch.
    if cfg!(target_os = "linux") && std::env::var_os("DISPLAY").is_none_or(|name| name.is_empty()) {
        return Err(no_window("the variable DISPLAY is not set"));
    }
    let hush = Rc::new(Hush::install());
    hush.begin();
    let (config, inner) = (config(&options), hush.clone());
    let ran = catch_unwind(AssertUnwindSafe(|| {
        macroquad::Window::from_config(config, frames(options, app, inner));
    }));
    match (ran, hush.end()) {
        (Ok(()), _) => Ok(()),
        (Err(_), Some(cause)) => Err(no_window(&cause)),
        (Err(panic), None) => resume_unwind(panic),
    }
}

fn no_window(cause: &str) -> Diagnostic {
    Diagnostic::new("cannot open a window")
        .note(cause.replace(
            "XOpenDisplay() failed!",
            "the display in DISPLAY does not answer",
        ))
        .help("to run with no display, pass `--headless` with `--frames`, `--seconds` or `--play`")
}

fn config(options: &WindowOptions) -> macroquad::conf::Conf {
    let size = options.size.max(Vec2::ONE).min(Vec2::splat(8192.0)).round();
    macroquad::conf::Conf {
        miniquad_conf: window::Conf {
            window_title: options.title.replace('\0', ""),
            window_width: size.x as i32,
            window_height: size.y as i32,
            window_resizable: options.resizable,
            fullscreen: options.fullscreen,
            high_dpi: true,
            ..Default::default()
        },
        // A batch must be smaller than these, or macroquad warns of cutting it.
        draw_call_vertex_capacity: super::batch::MAX_VERTICES + 1,
        draw_call_index_capacity: super::batch::MAX_INDICES + 1,
        ..Default::default()
    }
}

async fn frames(options: WindowOptions, mut app: impl App, hush: Rc<Hush>) {
    let mut screen = Screen::new(options.pixel_art);
    hush.end();
    // Opening the window has replaced the hook with one that leaves out the message.
    super::page::show_panics();
    input::prevent_quit();
    // Some systems take the first size in display pixels, and would open a tiny window.
    if window::screen_dpi_scale() != 1.0 && !options.fullscreen {
        window::request_new_screen_size(options.size.x, options.size.y);
    }
    let mut painter = Painter::default();
    #[cfg(feature = "dev")]
    let mut panel = super::panel::Panel::default();
    let mut events = Events::subscribe();
    #[cfg(all(feature = "gamepad", not(target_arch = "wasm32")))]
    let mut gamepads = super::gamepads::Gamepads::new();
    #[cfg(feature = "audio")]
    let mut mixer = std::pin::pin!(super::mixer::Mixer::new(hush).run(&options.speaker));
    let mut last = date::now() - 1.0 / 60.0;
    loop {
        let now = date::now();
        let viewport = Viewport {
            dpi: window::screen_dpi_scale(),
            pixel_art: options.pixel_art,
            ..Viewport::new(
                options.size,
                Vec2::new(window::screen_width(), window::screen_height()),
            )
        };
        events.poll(&viewport);
        #[cfg(all(feature = "gamepad", not(target_arch = "wasm32")))]
        gamepads.poll(&mut events.list);
        let flow = app.frame(&Frame {
            time: Duration::try_from_secs_f64(now - last).unwrap_or_default(),
            viewport,
            events: &events.list,
        });
        last = now;
        #[cfg(feature = "audio")]
        let _ =
            (mixer.as_mut()).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
        #[cfg(feature = "dev")]
        let whole = viewport;
        #[cfg(feature = "dev")]
        let viewport = if app.has_panel() {
            super::beside_panel(whole)
        } else {
            whole
        };
        painter.paint(&app.draw_list(), &viewport, &mut screen);
        app.overlay();
        #[cfg(feature = "dev")]
        if app.has_panel() {
            panel.show(whole, &events.list, |ui| app.fill_panel(viewport, ui));
        }
        if flow == Flow::Stop || input::is_quit_requested() {
            let screenshot = match app.wants_screenshot() {
                true => Some(screen.capture().await),
                false => None,
            };
            return app.stop(screenshot);
        }
        rest(now);
        window::next_frame().await;
    }
}

/// Keeps a window with no vertical sync, such as a hidden one, from taking a whole core.
fn rest(frame_start: f64) {
    const SHORTEST_FRAME: f64 = 0.002;
    let spare = SHORTEST_FRAME - (date::now() - frame_start);
    if cfg!(not(target_arch = "wasm32")) && spare > 0.0 {
        std::thread::sleep(Duration::from_secs_f64(spare.min(SHORTEST_FRAME)));
    }
}
