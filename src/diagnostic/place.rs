//! Where a fault is: a stretch of a text file, or a line of Rust.

use std::fmt;
use std::ops::Range;
use std::panic::Location;
use std::sync::{Arc, OnceLock};

/// The decoded text of a file, with `\n` line ends.
pub(crate) struct Source {
    pub path: String,
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(path: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self {
            path: path.into(),
            text: text.into(),
            line_starts: OnceLock::new(),
        })
    }

    /// The place of a range of bytes, moved onto character boundaries.
    pub fn place(self: &Arc<Self>, bytes: Range<usize>) -> Place {
        let start = self.text.floor_char_boundary(bytes.start);
        let end = self.text.ceil_char_boundary(bytes.end.max(start));
        Place::File(self.clone(), start..end)
    }

    /// The number, from 1, and the bytes of the line that holds `offset`.
    pub fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(breaks).collect()
        });
        let number = starts.partition_point(|&start| start <= offset);
        let end = starts.get(number).map_or(self.text.len(), |next| next - 1);
        (number, starts[number - 1]..end)
    }
}

/// Displays as `file:line:column`.
#[derive(Clone)]
pub(crate) enum Place {
    File(Arc<Source>, Range<usize>),
    Code(&'static Location<'static>),
}

impl Place {
    #[track_caller]
    pub fn caller() -> Self {
        Self::Code(Location::caller())
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Code(location) => location.fmt(f),
            Self::File(source, bytes) => {
                let (number, line) = source.line_at(bytes.start);
                let column = source.text[line.start..bytes.start].chars().count() + 1;
                write!(f, "{}:{number}:{column}", source.path)
            }
        }
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
