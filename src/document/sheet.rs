//! The nodes of one file as they are written, before any prefab is opened.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use glam::Vec2;

use super::item::repeated;
use super::lookup::Lookup;
use super::read::unknown;
use super::syntax::{Expr, Kind};
use super::{FileKind, Item, Value, has_enough};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::platform::normalize_path;

/// The newest version of the format that this build reads.
const VERSION: i128 = 1;

/// Gives the current name of a type, for a former one.
pub(super) type Renames = Rc<dyn Fn(&str) -> Option<&'static str>>;

pub(super) struct Sheet {
    pub path: Rc<str>,
    pub file: Value,
    /// The first is the root. Siblings are side by side, and so are the overrides of a node.
    pub nodes: Vec<Written>,
    /// Each prefab that the file places, once.
    pub prefabs: Vec<PrefabUse>,
    /// What one instance adds to a tree, its own prefabs apart.
    pub size: Size,
}

pub(super) struct PrefabUse {
    pub path: Rc<str>,
    pub first: Place,
    pub count: u64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    /// Not counting the root.
    pub nodes: u64,
    /// All else that takes time or memory in each instance: items, tags, overrides, long names.
    pub parts: u64,
}

/// A node, or an override of one. Numbers named `at` are indices of expressions.
#[derive(Default)]
pub(super) struct Written {
    pub at: u32,
    /// The node reference of an override.
    pub target: Option<Text>,
    pub name: Option<Text>,
    pub position: Option<Vec2>,
    pub rotation: Option<f32>,
    pub scale: Option<Vec2>,
    pub z: Option<i32>,
    pub visible: Option<bool>,
    pub active: Option<bool>,
    pub tags: Option<Box<[Rc<str>]>>,
    pub entities: Box<[Item]>,
    pub installers: Box<[Item]>,
    pub argument: Option<Box<Item>>,
    pub prefab: Option<PrefabField>,
    pub children: Range<u32>,
    pub overrides: Range<u32>,
}

pub(super) struct Text {
    pub text: Rc<str>,
    pub at: u32,
}

#[derive(Clone, Copy)]
pub(super) struct PrefabField {
    /// Among the sheet's `prefabs`, unless the path is at fault.
    pub index: Option<u32>,
    pub at: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Scene,
    Prefab,
    Node,
    Override,
}

impl Role {
    fn fields(self) -> &'static [&'static str] {
        #[rustfmt::skip]
        const ALL: &[&str] = &[
            "name", "position", "rotation", "scale", "z", "visible", "active", "tags", "entities",
            "installers", "argument", "children", "prefab", "overrides", "version",
        ];
        match self {
            Self::Scene => &["version", "installers", "argument", "nodes"],
            Self::Prefab => ALL,
            Self::Node => &ALL[..14],
            Self::Override => &ALL[..12],
        }
    }

    fn unknown_field(self, name: &str) -> Diagnostic {
        let owner = match self {
            Self::Scene => "a scene",
            Self::Prefab => "a prefab",
            Self::Node => "a node",
            Self::Override => "an override",
        };
        let message = format!("{owner} has no field `{name}`");
        let help = match (self, name) {
            (Self::Scene, "children" | "entities") => "a scene holds `nodes`, and nodes hold these",
            (_, "nodes") => "the nodes under a node are its `children`",
            (Self::Override, "prefab") => "to change a node's prefab, edit the file that has it",
            (Self::Override, "overrides") => "reach into an inner prefab by path: \"Lamp/Bulb\"",
            _ => return unknown(message, name, self.fields()),
        };
        Diagnostic::new(message).help(help)
    }
}

impl Sheet {
    /// Faults in single fields are reported and left out. `None` means that nothing can be read.
    pub fn read(
        path: Rc<str>,
        file: &Value,
        kind: FileKind,
        renames: Option<&Renames>,
        faults: &mut Diagnostics,
    ) -> Option<Self> {
        let role = check_root(file.expr(), kind).map_err(|fault| faults.push(fault));
        let mut reader = SheetReader {
            sheet: Self {
                path,
                file: file.clone(),
                nodes: vec![Written::default()],
                prefabs: Vec::new(),
                size: Size { nodes: 0, parts: 1 },
            },
            file,
            renames,
            faults,
            prefab_indices: HashMap::new(),
            unread: vec![(0, role.ok()?)],
        };
        while let Some((index, role)) = reader.unread.pop() {
            reader.node(index, role);
        }
        (!has_enough(reader.faults)).then_some(reader.sheet)
    }

    pub fn place(&self, at: u32) -> Place {
        self.file.expr_at(at).head_place()
    }
}

fn check_root(root: Expr, kind: FileKind) -> Result<Role, Diagnostic> {
    let (role, wanted, other) = match kind {
        FileKind::Scene => (Role::Scene, "Scene", "Prefab"),
        _ => (Role::Prefab, "Prefab", "Scene"),
    };
    if root.head() == Some(other) {
        let (wanted, other) = (wanted.to_lowercase(), other.to_lowercase());
        let message = format!("expected a {wanted}, but this file is a {other}");
        return Err(Diagnostic::new(message).at(root.head_place()));
    }
    if !root.has_fields() || root.head().is_some_and(|head| head != wanted) {
        return Err(root.mismatch(&format!("`{wanted}(field: value)`")));
    }
    // A newer file may have any field, so nothing else in it is judged.
    let version = (root.pairs().find(|(key, _)| key.head() == Some("version")))
        .and_then(|(_, version)| version.unwrap_option());
    if let Some(version) = version
        && let number @ 2.. = version.integer(1, u32::MAX.into())?
    {
        let message =
            format!("this file is of version {number}, and the newest known is {VERSION}");
        return Err(Diagnostic::new(message)
            .at(version.place())
            .help("it was written for a newer zenquad; update the game to read it"));
    }
    Ok(role)
}

struct SheetReader<'a> {
    sheet: Sheet,
    file: &'a Value,
    renames: Option<&'a Renames>,
    faults: &'a mut Diagnostics,
    prefab_indices: HashMap<Rc<str>, u32>,
    unread: Vec<(usize, Role)>,
}

impl<'a> SheetReader<'a> {
    fn node(&mut self, index: usize, role: Role) {
        let mut node = std::mem::take(&mut self.sheet.nodes[index]);
        let expr = self.file.expr_at(node.at);
        let mut keys = [None::<Expr>; 16];
        let mut overrides = None;
        for (key, value) in expr.pairs() {
            if has_enough(self.faults) {
                break;
            }
            let name = key.head().unwrap_or_default();
            let result = match role.fields().iter().position(|known| *known == name) {
                None => Err(role.unknown_field(name).at(key.place())),
                Some(at) if let Some(first) = keys[at].replace(key) => {
                    Err(repeated("field", name, key.place(), &first.place()))
                }
                Some(_) => match value.unwrap_option() {
                    Some(value) => self.field(&mut node, name, value),
                    None => Ok(()),
                },
            };
            match result {
                Ok(()) if name == "overrides" && !node.overrides.is_empty() => {
                    overrides = Some(key)
                }
                Ok(()) => {}
                Err(fault) => self.faults.push(fault),
            }
        }
        if let (Some(key), None) = (overrides, node.prefab) {
            let fault = Diagnostic::new("this node has `overrides` but no `prefab`");
            self.faults.push(fault.at(key.place()));
        }
        let tags = node.tags.as_ref().map_or(0, |tags| tags.len());
        let texts = [&node.name, &node.target].into_iter().flatten();
        let long_texts: usize = texts.map(|text| text.text.len() / 64).sum();
        let parts = node.entities.len() + node.installers.len() + node.overrides.len();
        self.sheet.size.parts += (parts + tags + long_texts) as u64;
        self.sheet.size.nodes += node.children.len() as u64;
        self.sheet.nodes[index] = node;
    }

    fn field(&mut self, node: &mut Written, name: &str, value: Expr<'a>) -> Result<(), Diagnostic> {
        match name {
            "name" => node.name = Some(node_name(value)?),
            "position" => node.position = Some(self.file.part(value).read(&mut Vec::new())?),
            "scale" => node.scale = Some(self.file.part(value).read(&mut Vec::new())?),
            "rotation" => node.rotation = Some(value.single()?),
            "z" => node.z = Some(value.integer(i32::MIN.into(), i32::MAX.into())? as i32),
            "visible" => node.visible = Some(value.boolean()?),
            "active" => node.active = Some(value.boolean()?),
            "tags" => {
                let tags = list(value)?.map(|tag| tag.string().map(Rc::from));
                node.tags = Some(tags.collect::<Result<_, _>>()?);
            }
            "entities" => node.entities = self.items(value, "entity")?,
            "installers" => node.installers = self.items(value, "installer")?,
            "argument" => node.argument = Some(Box::new(self.item(value)?)),
            "children" | "nodes" => {
                let children = list(value)?.map(|child| (None, child));
                node.children = self.queue(children, Role::Node);
            }
            "overrides" => node.overrides = self.overrides(value)?,
            "prefab" => {
                let field = node.prefab.insert(PrefabField {
                    index: None,
                    at: value.index,
                });
                field.index = Some(self.prefab(value)?);
            }
            // The version was read first.
            _ => {}
        }
        Ok(())
    }

    fn item(&self, expr: Expr) -> Result<Item, Diagnostic> {
        let Some(name) = expr.head() else {
            return Err(expr.mismatch("`Type(field: value)`"));
        };
        let renamed = self.renames.and_then(|renames| renames(name));
        Ok(Item::new(self.file.part(expr), renamed))
    }

    fn items(&mut self, value: Expr, what: &str) -> Result<Box<[Item]>, Diagnostic> {
        let mut items: Vec<Item> = Vec::with_capacity(value.children().count());
        let mut types = Lookup::default();
        for expr in list(value)? {
            if has_enough(self.faults) {
                break;
            }
            let item = self.item(expr).and_then(|item| {
                let name = item.renamed().or(expr.head()).unwrap_or_default();
                match types.seen(name) {
                    Some(first) => Err(repeated(what, name, item.place(), &items[first].place())
                        .help("a node has one of each type; put the other on a child node")),
                    None => Ok(item),
                }
            });
            match item {
                Ok(item) => items.push(item),
                Err(fault) => self.faults.push(fault),
            }
        }
        Ok(items.into())
    }

    fn overrides(&mut self, value: Expr<'a>) -> Result<Range<u32>, Diagnostic> {
        if value.kind() != Kind::Map {
            return Err(value.mismatch("a map `{\"Node\": (field: value)}`"));
        }
        let mut keys = HashMap::new();
        let mut patches = Vec::new();
        for (key, patch) in value.pairs() {
            if has_enough(self.faults) {
                break;
            }
            match text(key) {
                Ok(target) if let Some(first) = keys.insert(target.text.clone(), key) => {
                    let fault = repeated("override", &target.text, key.place(), &first.place());
                    self.faults.push(fault);
                }
                Ok(target) => patches.push((Some(target), patch)),
                Err(fault) => self.faults.push(fault),
            }
        }
        Ok(self.queue(patches.into_iter(), Role::Override))
    }

    /// Sets nodes aside, to be read in the order written.
    fn queue(
        &mut self,
        nodes: impl Iterator<Item = (Option<Text>, Expr<'a>)>,
        role: Role,
    ) -> Range<u32> {
        let start = self.sheet.nodes.len();
        for (target, expr) in nodes {
            if expr.has_fields() && matches!(expr.head(), None | Some("Node")) {
                self.sheet.nodes.push(Written {
                    at: expr.index,
                    target,
                    ..Written::default()
                });
                continue;
            }
            let fault = expr.mismatch("a node `(field: value)`");
            self.faults.push(match expr.head() {
                Some(head) => fault.help(format!(
                    "put an entity on a node: `(entities: [{head}(...)])`"
                )),
                None => fault,
            });
        }
        let end = self.sheet.nodes.len();
        (self.unread).extend((start..end).rev().map(|index| (index, role)));
        start as u32..end as u32
    }

    fn prefab(&mut self, value: Expr) -> Result<u32, Diagnostic> {
        let path = normalize_path(&value.path()?).map_err(|fault| fault.at(value.place()))?;
        let prefabs = &mut self.sheet.prefabs;
        let entry = self.prefab_indices.entry(path.into());
        let index = *entry.or_insert_with_key(|path| {
            prefabs.push(PrefabUse {
                path: path.clone(),
                first: value.place(),
                count: 0,
            });
            prefabs.len() as u32 - 1
        });
        prefabs[index as usize].count += 1;
        Ok(index)
    }
}

fn list(expr: Expr<'_>) -> Result<impl Iterator<Item = Expr<'_>>, Diagnostic> {
    match expr.kind() {
        Kind::List => Ok(expr.children()),
        _ => Err(expr.mismatch("a list `[...]`")),
    }
}

fn text(expr: Expr) -> Result<Text, Diagnostic> {
    Ok(Text {
        text: expr.string()?.into(),
        at: expr.index,
    })
}

fn node_name(expr: Expr) -> Result<Text, Diagnostic> {
    let name = text(expr)?;
    let fault = if name.text.is_empty() {
        Diagnostic::new("a node's name cannot be empty").help("leave `name` out to get a default")
    } else if name.text.contains('/') {
        Diagnostic::new("a node's name cannot have `/` in it").note("`/` parts the names in a path")
    } else {
        return Ok(name);
    };
    Err(fault.at(expr.place()))
}
