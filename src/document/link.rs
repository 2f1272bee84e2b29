//! Follows prefabs from file to file, and measures a tree before it is built.

use std::collections::HashMap;
use std::rc::Rc;

use super::has_enough;
use super::names::note_chain;
use super::sheet::{PrefabUse, Sheet, Size, Written};
use super::syntax::{too_deep, too_many_nodes, with_commas};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::platform::Limits;

/// Variants add no depth to a tree, so a chain of prefabs may be this much longer than it is deep.
const VARIANTS: usize = 128;
/// How many items, tags and overrides a tree may have for each node that it may have.
const PARTS_PER_NODE: u64 = 8;

/// A sheet whose prefabs have been found.
pub(super) struct Unit {
    pub sheet: Rc<Sheet>,
    /// For each of the sheet's prefabs, unless it failed to load.
    prefabs: Vec<Option<usize>>,
    /// With prefabs expanded.
    pub size: Size,
    /// The longest chain of prefabs under this one.
    height: usize,
    /// The levels of nodes under the root, with prefabs expanded but not what overrides add.
    depth: usize,
    /// The written node that those levels end at, or under.
    deepest: u32,
    /// The root's name and its first entity's type, perhaps inherited.
    name: Option<Rc<str>>,
    first_entity: Option<Rc<str>>,
}

/// A file and all the prefabs under it. The file itself is last.
pub(super) struct Units(pub Vec<Unit>);

impl Units {
    /// The prefab of one of `unit`'s nodes.
    pub fn prefab_of(&self, unit: &Unit, node: &Written) -> Option<&Unit> {
        Some(&self.0[unit.prefabs[node.prefab?.index? as usize]?])
    }

    /// The name of a node that has none written, before it is numbered.
    pub fn default_name<'a>(&'a self, unit: &Unit, node: &'a Written) -> &'a str {
        let prefab = self.prefab_of(unit, node);
        let inherited =
            prefab.and_then(|prefab| prefab.name.as_ref().or(prefab.first_entity.as_ref()));
        match (inherited, node.entities.first()) {
            (Some(name), _) => name,
            (None, Some(entity)) => entity.written_name(),
            (None, None) => "Node",
        }
    }

    fn push(&mut self, sheet: Rc<Sheet>, prefabs: Vec<Option<usize>>) {
        let mut unit = Unit {
            size: sheet.size,
            sheet,
            prefabs,
            height: 0,
            depth: 0,
            deepest: 0,
            name: None,
            first_entity: None,
        };
        for (used, prefab) in unit.sheet.prefabs.iter().zip(&unit.prefabs) {
            let Some(prefab) = prefab.map(|index| &self.0[index]) else {
                continue;
            };
            let add = |sum: u64, each: u64| sum.saturating_add(each.saturating_mul(used.count));
            unit.size.nodes = add(unit.size.nodes, prefab.size.nodes);
            unit.size.parts = add(unit.size.parts, prefab.size.parts);
            unit.height = unit.height.max(prefab.height + 1);
        }
        (unit.depth, unit.deepest) = self.depth(&unit);
        let root = &unit.sheet.nodes[0];
        let base = self.prefab_of(&unit, root);
        let name = root.name.as_ref().map(|name| name.text.clone());
        let first_entity = root.entities.first().map(|item| item.written_name().into());
        unit.name = name.or_else(|| base?.name.clone());
        unit.first_entity = base
            .and_then(|base| base.first_entity.clone())
            .or(first_entity);
        self.0.push(unit);
    }

    fn depth(&self, unit: &Unit) -> (usize, u32) {
        let mut deepest = (0, 0);
        let mut unseen = vec![(0, 0..1)];
        while let Some((level, siblings)) = unseen.pop() {
            for node in siblings.map(|index: u32| &unit.sheet.nodes[index as usize]) {
                let depth = level + self.prefab_of(unit, node).map_or(0, |prefab| prefab.depth);
                if depth > deepest.0 {
                    deepest = (depth, node.prefab.map_or(node.at, |prefab| prefab.at));
                }
                if !node.children.is_empty() {
                    unseen.push((level + 1, node.children.clone()));
                }
            }
        }
        deepest
    }

    /// Checks the newest unit. `root` is 1 if its root counts as a node.
    fn check(&self, root: u64, limits: &Limits) -> Result<(), Diagnostic> {
        let Some(unit) = self.0.last() else {
            return Ok(());
        };
        let nodes = unit.size.nodes.saturating_add(root);
        let depth = unit.depth + root as usize;
        let node_limit = (limits.nodes as u64).min(u64::from(u32::MAX / 2));
        let part_limit = node_limit.max(100_000) * PARTS_PER_NODE;
        let chain_limit = limits.node_depth.saturating_add(VARIANTS);
        let fault = if nodes > node_limit {
            let nodes = with_commas(nodes);
            too_many_nodes(limits).label(format!("{nodes} nodes, with its prefabs expanded"))
        } else if unit.size.parts > part_limit {
            let limit = with_commas(part_limit);
            Diagnostic::new(format!(
                "there are more entities, installers, tags and overrides than the limit of {limit}"
            ))
            .label("with its prefabs expanded")
            .help("split the scene, or raise `Limits::nodes`")
        } else if depth > limits.node_depth {
            let label = format!("{depth} levels, with its prefabs expanded");
            return Err(too_deep(limits)
                .at(unit.sheet.place(unit.deepest))
                .label(label));
        } else if unit.height > chain_limit {
            Diagnostic::new(format!(
                "prefabs and variants nest deeper than the limit of {chain_limit}"
            ))
            .help("shorten the chain, or raise `Limits::node_depth`")
        } else {
            return Ok(());
        };
        Err(fault.at(unit.sheet.place(0)))
    }
}

/// A file that exists, and what is wrong in it.
#[derive(Clone, Default)]
pub(super) struct Opened {
    pub sheet: Option<Rc<Sheet>>,
    pub faults: Diagnostics,
}

/// A sheet whose prefabs are being followed.
struct Visit {
    sheet: Rc<Sheet>,
    prefabs: Vec<Option<usize>>,
}

impl Visit {
    fn next(&self) -> Option<&PrefabUse> {
        self.sheet.prefabs.get(self.prefabs.len())
    }
}

#[derive(Clone, Copy)]
enum Progress {
    /// At this position on the stack.
    Open(usize),
    Done(Option<usize>),
}

/// `open` reads a prefab. One that fails is reported and left out; passing a limit gives `None`.
pub(super) fn link(
    sheet: Rc<Sheet>,
    is_scene: bool,
    limits: &Limits,
    open: &dyn Fn(&str) -> Result<Opened, Diagnostic>,
    faults: &mut Diagnostics,
) -> Option<Units> {
    let mut units = Units(Vec::new());
    let mut progress = HashMap::from([(sheet.path.clone(), Progress::Open(0))]);
    let prefabs = Vec::new();
    let mut stack = vec![Visit { sheet, prefabs }];
    while let Some(visit) = stack.last() {
        if has_enough(faults) {
            return None;
        }
        let found = if let Some(used) = visit.next() {
            match progress.get(&used.path) {
                Some(&Progress::Done(found)) => found,
                Some(&Progress::Open(start)) => {
                    faults.push(cycle(&stack[start..], used));
                    None
                }
                None => {
                    let opened = open(&used.path).unwrap_or_else(|fault| {
                        // The file is not there, so the fault is in the one that names it.
                        let fault = fault.at(used.first.clone());
                        faults.push(explain(fault, &stack[..stack.len() - 1]));
                        Opened::default()
                    });
                    for fault in opened.faults.iter() {
                        faults.push(explain(fault.clone(), &stack));
                    }
                    if let Some(sheet) = opened.sheet {
                        progress.insert(used.path.clone(), Progress::Open(stack.len()));
                        let prefabs = Vec::new();
                        stack.push(Visit { sheet, prefabs });
                        continue;
                    }
                    progress.insert(used.path.clone(), Progress::Done(None));
                    None
                }
            }
        } else {
            let Visit { sheet, prefabs } = stack.pop()?;
            let found = Some(units.0.len());
            progress.insert(sheet.path.clone(), Progress::Done(found));
            units.push(sheet, prefabs);
            if let Err(fault) = units.check(u64::from(!is_scene || !stack.is_empty()), limits) {
                faults.push(explain(fault, &stack));
                return None;
            }
            found
        };
        if let Some(visit) = stack.last_mut() {
            visit.prefabs.push(found);
        }
    }
    Some(units)
}

fn explain(fault: Diagnostic, stack: &[Visit]) -> Diagnostic {
    let uses = stack.iter().rev().filter_map(Visit::next);
    note_chain(fault, uses.map(|used| (&*used.path, used.first.clone())))
}

fn cycle(ring: &[Visit], closing: &PrefabUse) -> Diagnostic {
    const SHOWN: usize = 32;
    let mut fault = Diagnostic::new(format!("`{}` contains itself", closing.path));
    for used in ring.iter().filter_map(Visit::next).take(SHOWN) {
        fault = fault.note(format!("{} places `{}`", used.first, used.path));
    }
    if ring.len() > SHOWN {
        fault = fault.note(format!("and so on, through {} files", ring.len()));
    }
    fault.at(closing.first.clone())
}
