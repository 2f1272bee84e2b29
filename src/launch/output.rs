//! Standard output and standard error. Neither panics when its reader has gone.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use log::{Level, Log, Metadata, Record};

use crate::diagnostic::{Diagnostic, Diagnostics};
#[cfg(feature = "window")]
use crate::window::page;

/// Prints what a flag asked for. A reader that stops early, as `head` does, is no fault.
pub(super) fn print(text: &str) -> Result<(), Diagnostic> {
    #[cfg(feature = "window")]
    if page::IS_BROWSER {
        page::print(text);
        return Ok(());
    }
    let mut out = io::stdout().lock();
    match writeln!(out, "{text}").and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Diagnostic::new("cannot write to standard output").note(error.to_string()))
        }
        _ => Ok(()),
    }
}

pub(super) fn complain(message: &dyn Display) {
    #[cfg(feature = "window")]
    if page::IS_BROWSER {
        return page::warn(&message.to_string());
    }
    let _ = writeln!(io::stderr().lock(), "{message}");
}

/// Prints the faults, if there are any, and gives the exit status.
pub(super) fn status(outcome: Result<(), Diagnostics>) -> ExitCode {
    #[cfg(feature = "window")]
    if page::IS_BROWSER {
        page::end(outcome.as_ref().err().map(ToString::to_string).as_deref());
    }
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(faults) => {
            complain(&faults);
            ExitCode::FAILURE
        }
    }
}

/// Sends warnings from `log` to standard error, unless the game has a logger of its own.
pub(super) fn show_warnings() {
    if log::set_logger(&Warnings).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }
}

struct Warnings;

impl Log for Warnings {
    fn enabled(&self, about: &Metadata) -> bool {
        about.level() <= Level::Warn
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            let is_error = record.level() == Level::Error;
            let level = if is_error { "error" } else { "warning" };
            // A logged diagnostic brings a heading of its own.
            let message = record.args().to_string();
            let message = message.strip_prefix("error: ").unwrap_or(&message);
            complain(&format_args!("{level}: {message}"));
        }
    }

    fn flush(&self) {}
}
