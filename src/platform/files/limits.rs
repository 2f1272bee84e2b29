//! How big a game's files may be.

use crate::diagnostic::Diagnostic;

/// Sizes past which a file is refused before the memory is spent. A game can raise each one.
///
/// ```
/// let mut limits = zenquad::Limits::default();
/// limits.node_depth *= 2;
/// assert_eq!(limits.node_depth, 256);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The length of one file: 256 MiB.
    pub file_bytes: u64,
    /// How deep nodes nest, prefabs expanded: 128.
    pub node_depth: usize,
    /// The nodes in one scene, prefabs expanded: 2,000,000.
    pub nodes: usize,
    /// The width or height of an image: 8,192 pixels.
    pub image_side: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_bytes: 256 << 20,
            node_depth: 128,
            nodes: 2_000_000,
            image_side: 8192,
        }
    }
}

pub(super) fn check_length(path: &str, length: u64, limit: u64) -> Result<(), Diagnostic> {
    const MIB: u64 = 1 << 20;
    if length <= limit {
        return Ok(());
    }
    let limit = if limit >= MIB && limit.is_multiple_of(MIB) {
        format!("{} MiB", limit / MIB)
    } else {
        format!("{limit} bytes")
    };
    Err(
        Diagnostic::new(format!("`{path}` is larger than the limit of {limit}"))
            .help("split the file, or raise `Limits::file_bytes`"),
    )
}
