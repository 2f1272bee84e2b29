//! A setting whose words follow the state.

use std::fmt::Write;
use std::rc::Rc;

use serde_json::Value as Json;

use super::session::Session;
use super::setting::{Given, Setting, read};
use crate::container::{Make, Request};
use crate::diagnostic::Diagnostic;
use crate::document::private::Shape;
use crate::state::{Computed, StateTree};

/// A setting such as `"Score: {score}"`, whose paths are checked against the state.
///
/// `{time:.1}` rounds a number to one decimal, and `{{` and `}}` are plain braces. An item that a
/// list or a map does not have yet shows as nothing.
#[derive(Clone, Debug, Default)]
pub struct TextTemplate(Option<Rc<(String, Computed<String>)>>);

impl TextTemplate {
    /// The words with the values filled in, to watch. `None` if the file left the setting out.
    pub fn filled(&self) -> Option<&Computed<String>> {
        self.0.as_deref().map(|(_, filled)| filled)
    }
}

/// Plain words, and the value that follows them.
#[derive(Default)]
struct Piece {
    words: String,
    path: Option<String>,
    decimals: Option<u8>,
}

fn parse(mut rest: &str) -> Result<Vec<Piece>, Diagnostic> {
    let fault = |what: &str| {
        Diagnostic::new(format!("this template has {what}"))
            .help("write `{path}` for a value of the state, and `{{` or `}}` for a plain brace")
    };
    let (mut pieces, mut words) = (Vec::new(), String::new());
    while let Some(at) = rest.find(['{', '}']) {
        words += &rest[..at];
        let (brace, after) = rest[at..].split_at(1);
        if let Some(after) = after.strip_prefix(brace) {
            words += brace;
            rest = after;
            continue;
        } else if brace == "}" {
            return Err(fault("a `}` that closes nothing"));
        }
        let (hole, after) = (after.split_once('}')).ok_or_else(|| fault("a `{` with no `}`"))?;
        let (path, decimals) = match hole.rsplit_once(":.") {
            Some((path, digits)) => {
                let wrong = |_| fault("no number of decimals after a `:.`");
                (path, Some(digits.trim().parse().map_err(wrong)?))
            }
            None => (hole, None),
        };
        if path.trim().is_empty() {
            return Err(fault("no path between `{` and `}`"));
        }
        pieces.push(Piece {
            words: std::mem::take(&mut words),
            path: Some(path.trim().to_owned()),
            decimals,
        });
        rest = after;
    }
    pieces.push(Piece {
        words: words + rest,
        ..Piece::default()
    });
    Ok(pieces)
}

fn fill(pieces: &[Piece], tree: &StateTree) -> String {
    let mut text = String::new();
    for piece in pieces {
        text += &piece.words;
        let value = piece.path.as_ref().and_then(|path| tree.text_at(path));
        let value = value.unwrap_or_default();
        match piece.decimals.zip(value.parse::<f64>().ok()) {
            Some((decimals, number)) => _ = write!(text, "{number:.*}", decimals.into()),
            None => text += &value,
        }
    }
    text
}

impl Setting for TextTemplate {
    fn link(request: &mut Request, Given(value): Given) -> Option<Make<Self>> {
        let tree = request.attached::<Session>()?.world.view.state()?;
        let parsed = read::<String>(request, value).and_then(|source| {
            let pieces = parse(&source).map_err(|fault| fault.at(value.place()))?;
            Ok((source, pieces))
        });
        let (source, pieces) = parsed.map_err(|fault| request.fault(fault)).ok()?;
        (pieces.iter().flat_map(|piece| &piece.path))
            .filter_map(|path| tree.check_path(path).err())
            .for_each(|fault| request.fault(fault.at(value.place())));
        let filled = Computed::new(move || fill(&pieces, &tree));
        let template = Self(Some(Rc::new((source, filled))));
        Some(Box::new(move |_| Ok(template.clone())))
    }

    fn left_out() -> Option<Make<Self>> {
        Some(Box::new(|_| Ok(Self::default())))
    }

    fn to_json(&self) -> Json {
        self.0.as_deref().map(|(source, _)| source.as_str()).into()
    }

    fn shape() -> Shape {
        Shape::Plain("template")
    }
}
