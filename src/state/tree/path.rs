//! The state by dotted path, for templates, scripts and the inspector.

use super::StateTree;
use crate::diagnostic::{Diagnostic, Source, nearest};
use crate::state::bubble::join;
use crate::state::format::{MAX_DEPTH, Text, Value};
use crate::state::node::{Node, View};
use crate::state::transaction;

/// A row of an inspector.
#[derive(Debug, PartialEq)]
pub(crate) struct Leaf {
    pub path: String,
    pub ron: String,
    pub writable: bool,
}

/// How far a path has led.
enum Cursor {
    Node(Node),
    /// Inside a plain value.
    Value(Value),
}

impl StateTree {
    /// Whether `path` leads to a value, or will once a list or a map has the item.
    pub(crate) fn check_path(&self, path: &str) -> Result<(), Diagnostic> {
        self.find(path, true).map(drop)
    }

    /// The value as a player should see it. A `Computed` that calls this follows the path.
    pub(crate) fn text_at(&self, path: &str) -> Option<String> {
        Some(self.value_at(path).ok()?.to_display())
    }

    /// The value as RON on one line.
    pub(crate) fn ron_at(&self, path: &str) -> Result<String, Diagnostic> {
        Ok(self.value_at(path)?.to_ron())
    }

    /// Whether the value is what `ron` says. Errors have no place: the caller knows it.
    pub(crate) fn matches(&self, path: &str, ron: &str) -> Result<bool, Diagnostic> {
        let value = self.value_at(path)?;
        with_text(path, ron, |text| value.matches(text))
    }

    /// Writes a property, an item, a whole list or map, or some fields of a struct.
    #[cfg_attr(not(all(feature = "dev", feature = "window")), allow(dead_code))]
    pub(crate) fn set_at(&self, path: &str, ron: &str) -> Result<(), Diagnostic> {
        let node = match self.find(path, false)? {
            Some(Cursor::Node(node)) => node,
            Some(Cursor::Value(_)) => {
                let fault = Diagnostic::new(format!("`{path}` is part of a plain value"));
                return Err(fault.help("write the whole value"));
            }
            None => return Err(absent(path)),
        };
        let last = segments(path).pop().unwrap_or_default();
        let parent = path[..path.len() - last.len()].strip_suffix('.');
        let parent = parent.map(|parent| self.find(parent, false)).transpose()?;
        with_text(path, ron, |text| {
            transaction(|| match (&node, &parent.flatten()) {
                (Node::Plain(_), Some(Cursor::Node(Node::Holder(parent))))
                    if let Some(items) = parent.items() =>
                {
                    items.write(last, text)
                }
                _ => node.read(text),
            })
        })
    }

    /// Every property, computed value, plain item and empty collection, in order.
    pub(crate) fn leaves(&self) -> Vec<Leaf> {
        let mut leaves = Vec::new();
        let mut stack = vec![(String::new(), self.root.clone(), 0)];
        while let Some((path, node, depth)) = stack.pop() {
            let (children, writable) = match &node {
                Node::Struct(members) if members.is_empty() => continue,
                Node::Struct(members) => {
                    let children = members.iter().map(|m| (m.name.into(), m.node.clone()));
                    (children.collect(), true)
                }
                Node::Holder(holder) => {
                    let children = holder.items().map(|items| items.all());
                    (children.unwrap_or_default(), holder.remember().is_some())
                }
                Node::Plain(_) => (Vec::new(), true),
            };
            if children.is_empty() || depth == MAX_DEPTH {
                let value = node.value(View::All, depth);
                let ron = value.map_or_else(|e| format!("<{}>", e.message()), |v| v.to_ron());
                leaves.push(Leaf {
                    path,
                    ron,
                    writable,
                });
            } else {
                let children = children.into_iter().rev();
                stack.extend(children.map(|(name, node)| (join(&path, &name), node, depth + 1)));
            }
        }
        leaves
    }

    fn value_at(&self, path: &str) -> Result<Value, Diagnostic> {
        match self.find(path, false)?.ok_or_else(|| absent(path))? {
            Cursor::Node(node) => node.value(View::All, 0),
            Cursor::Value(value) => Ok(value),
        }
    }

    /// `None` if an item on the way is not there. With `imagine`, a blank one stands in for it.
    fn find(&self, path: &str, imagine: bool) -> Result<Option<Cursor>, Diagnostic> {
        let segments = segments(path);
        let mut cursor = Cursor::Node(self.root.clone());
        for (index, segment) in segments.iter().enumerate() {
            match cursor.step(segment, imagine) {
                Ok(Some(next)) => cursor = next,
                Ok(None) => return Ok(None),
                Err(miss) => return Err(self.explain(miss, path, &segments, index)),
            }
        }
        Ok(Some(cursor))
    }

    fn explain(&self, miss: Miss, path: &str, segments: &[&str], index: usize) -> Diagnostic {
        let fault = Diagnostic::new(format!("the state has no `{path}`"));
        let parent = match segments[..index].join(".") {
            parent if parent.is_empty() => "the state".into(),
            parent => format!("`{parent}`"),
        };
        let names = match miss {
            Miss::Other(cause) => return fault.note(format!("in {parent}: {}", cause.message())),
            Miss::Field(names) if names.is_empty() => {
                return fault.note(format!("{parent} has no fields"));
            }
            Miss::Field(names) => names,
        };
        let respelt = nearest(segments[index], &names).map(|name| {
            let mut segments = segments.to_vec();
            segments[index] = name;
            segments.join(".")
        });
        // The name may be right, and the way to it wrong.
        let elsewhere = || {
            let ending = format!(".{}", segments[segments.len() - 1]);
            let mut paths = self.leaves().into_iter().map(|leaf| leaf.path);
            paths.find(|path| format!(".{path}").ends_with(&ending))
        };
        let fault = fault.note(format!("{parent} has `{}`", names.join("`, `")));
        match respelt.or_else(elsewhere) {
            Some(near) => fault.help(format!("did you mean `{near}`?")),
            None => fault,
        }
    }
}

enum Miss {
    /// Holds the fields that there are.
    Field(Vec<&'static str>),
    Other(Diagnostic),
}

impl Cursor {
    fn step(self, segment: &str, imagine: bool) -> Result<Option<Self>, Miss> {
        let value = match self {
            Self::Node(Node::Struct(members)) => {
                return match members.iter().find(|member| member.name == segment) {
                    Some(member) => Ok(Some(Self::Node(member.node.clone()))),
                    None => Err(Miss::Field(members.iter().map(|m| m.name).collect())),
                };
            }
            Self::Node(Node::Holder(ref holder)) if let Some(items) = holder.items() => {
                let item = items.item(segment).map_err(Miss::Other)?;
                let item = item.or_else(|| imagine.then(|| items.blank()).flatten());
                return Ok(item.map(Self::Node));
            }
            Self::Node(node) => node.value(View::All, 0).map_err(Miss::Other)?,
            Self::Value(value) => value,
        };
        Ok(inside(value, segment)?.map(Self::Value))
    }
}

fn inside(value: Value, segment: &str) -> Result<Option<Value>, Miss> {
    match value {
        Value::Option(Some(inner)) | Value::Newtype(inner) => inside(*inner, segment),
        // Another variant may have the field.
        Value::Variant(_, Some(content)) => Ok(inside(*content, segment).unwrap_or(None)),
        Value::Variant(_, None) | Value::Option(None) => Ok(None),
        Value::Struct(mut fields) => match fields.iter().position(|(name, _)| *name == segment) {
            Some(index) => Ok(Some(fields.swap_remove(index).1)),
            None => Err(Miss::Field(fields.iter().map(|(name, _)| *name).collect())),
        },
        Value::Seq(items) | Value::Tuple(items) => match segment.parse() {
            Ok(index) => Ok(items.into_iter().nth(index)),
            Err(_) => Err(Miss::Other(Diagnostic::new(format!(
                "`{segment}` is not an index"
            )))),
        },
        Value::Map(pairs) => {
            let pair = pairs
                .into_iter()
                .find(|(key, _)| key.to_segment() == segment);
            Ok(pair.map(|(_, value)| value))
        }
        _ => Err(Miss::Field(Vec::new())),
    }
}

/// Splits at the dots that are outside a key's quotes and brackets.
fn segments(path: &str) -> Vec<&str> {
    let (mut quote, mut escaped, mut depth) = (None, false, 0_usize);
    let is_separator = |letter| {
        match (quote, letter) {
            (Some(_), _) if escaped => escaped = false,
            (Some(_), '\\') => escaped = true,
            (Some(open), _) if open == letter => quote = None,
            (None, '"' | '\'') => quote = Some(letter),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, '.') => return depth == 0,
            _ => {}
        }
        false
    };
    path.split(is_separator).collect()
}

fn absent(path: &str) -> Diagnostic {
    Diagnostic::new(format!("the state has nothing at `{path}` now"))
}

fn with_text<R>(
    path: &str,
    ron: &str,
    use_text: impl FnOnce(Text) -> Result<R, Diagnostic>,
) -> Result<R, Diagnostic> {
    let source = Source::new(path, ron);
    Text::whole(&source).and_then(use_text).map_err(|fault| {
        Diagnostic::new(format!(
            "this value does not suit `{path}`: {}",
            fault.message()
        ))
    })
}
