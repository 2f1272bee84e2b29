//! Builds a tree from linked sheets: prefabs expanded, and every layer merged.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::item::merge;
use super::link::{Unit, Units};
use super::names::Names;
use super::sheet::Written;
use super::syntax::too_deep;
use super::{NodeData, Origin, Tree, has_enough};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::platform::Limits;

/// What one instance of a file says about one node.
#[derive(Clone, Copy)]
struct Layer<'a> {
    unit: &'a Unit,
    written: &'a Written,
    origin: Origin,
}

impl<'a> Layer<'a> {
    fn range(
        self,
        range: &std::ops::Range<u32>,
    ) -> impl DoubleEndedIterator<Item = Self> + use<'a> {
        let nodes = &self.unit.sheet.nodes[range.start as usize..range.end as usize];
        nodes.iter().map(move |written| Self { written, ..self })
    }
}

/// Work that waits on a stack, so that no depth of nodes or prefabs is a depth of calls.
enum Task<'a> {
    /// Expands the node's prefab, if it has one, and then applies the layer.
    Fill(u32, Layer<'a>),
    Apply(u32, Layer<'a>),
    /// Finds an override's node in this instance, and applies the override.
    Override(Origin, Layer<'a>),
}

struct Expansion<'a> {
    units: &'a Units,
    limits: &'a Limits,
    faults: &'a mut Diagnostics,
    tasks: Vec<Task<'a>>,
    names: Names,
    /// These three go by the order in which nodes are made.
    nodes: Vec<NodeData>,
    origins: Vec<Origin>,
    depths: Vec<u32>,
    /// The next number to try, for a parent and a default name.
    numbers: HashMap<(u32, &'a str), u32>,
    /// Nodes and overrides at fault, which need not be tried again in each instance.
    failed: HashSet<*const Written>,
    unnamed: Rc<str>,
}

pub(super) fn expand(
    units: &Units,
    is_scene: bool,
    limits: &Limits,
    faults: &mut Diagnostics,
) -> Option<Tree> {
    let unit = units.0.last()?;
    let count = unit.size.nodes as usize + 1;
    let mut expansion = Expansion {
        units,
        limits,
        faults,
        tasks: Vec::new(),
        names: Names::default(),
        nodes: Vec::with_capacity(count),
        origins: Vec::with_capacity(count),
        depths: Vec::with_capacity(count),
        numbers: HashMap::new(),
        failed: HashSet::new(),
        unnamed: "".into(),
    };
    expansion.names.reserve(count);
    let layer = Layer {
        unit,
        written: &unit.sheet.nodes[0],
        origin: expansion
            .names
            .add_instance(unit.sheet.path.clone(), 0, None),
    };
    expansion.add(None, u32::from(!is_scene), layer);
    if !is_scene {
        _ = (expansion.names).set_name(0, &expansion.root_name(layer), layer.origin);
    }
    expansion.tasks.push(Task::Fill(0, layer));
    while let Some(task) = expansion.tasks.pop() {
        match task {
            Task::Fill(node, layer) => expansion.fill(node, layer),
            Task::Apply(node, layer) => expansion.apply(node, layer)?,
            Task::Override(instance, layer) => expansion.find_overridden(instance, layer),
        }
    }
    Some(Tree::new(
        expansion.nodes,
        expansion.origins,
        expansion.names,
    ))
}

impl<'a> Expansion<'a> {
    fn add(&mut self, parent: Option<u32>, depth: u32, layer: Layer) -> u32 {
        let mut node = NodeData::new(self.unnamed.clone(), parent);
        let name = layer.written.name.as_ref();
        node.place = Some((layer.unit.sheet).place(name.map_or(layer.written.at, |name| name.at)));
        self.nodes.push(node);
        self.origins.push(layer.origin);
        self.depths.push(depth);
        self.names.add_node(parent, &self.unnamed)
    }

    fn root_name(&self, root: Layer) -> Rc<str> {
        match &root.written.name {
            Some(name) => name.text.clone(),
            None => self.units.default_name(root.unit, root.written).into(),
        }
    }

    /// Whether a fault in this layer would go unreported.
    fn is_muted(&self, layer: Layer) -> bool {
        has_enough(self.faults) || self.failed.contains(&std::ptr::from_ref(layer.written))
    }

    fn report(&mut self, layer: Layer, at: u32, fault: Diagnostic) {
        if !has_enough(self.faults) && self.failed.insert(layer.written) {
            let fault = fault.at(layer.unit.sheet.place(at));
            self.faults.push(self.names.explain(layer.origin, fault));
        }
    }

    fn fill(&mut self, node: u32, layer: Layer<'a>) {
        self.tasks.push(Task::Apply(node, layer));
        let prefab = self.units.prefab_of(layer.unit, layer.written);
        let (Some(unit), Some(field)) = (prefab, layer.written.prefab) else {
            return;
        };
        let placed = (layer.origin, layer.unit.sheet.place(field.at));
        let origin = (self.names).add_instance(unit.sheet.path.clone(), node, Some(placed));
        let written = &unit.sheet.nodes[0];
        let root = Layer {
            unit,
            written,
            origin,
        };
        // The prefab knows its root by its own name, whatever the instance is called.
        self.names.declare(node, self.root_name(root), origin);
        let known = &mut self.origins[node as usize];
        if node != 0 && self.names.instance(*known).root != node {
            *known = origin;
        }
        let overrides = layer.range(&layer.written.overrides).rev();
        (self.tasks).extend(overrides.map(|layer| Task::Override(origin, layer)));
        self.tasks.push(Task::Fill(node, root));
    }

    fn find_overridden(&mut self, instance: Origin, layer: Layer<'a>) {
        let Some(target) = &layer.written.target else {
            return;
        };
        if self.is_muted(layer) {
            return;
        }
        match self.names.resolve(&target.text, instance) {
            Ok(node) => {
                self.give_written_name(node, layer);
                self.tasks.push(Task::Apply(node, layer));
            }
            Err(fault) => self.report(layer, target.at, fault),
        }
    }

    /// `None` when the tree has grown too deep.
    fn apply(&mut self, index: u32, layer: Layer<'a>) -> Option<()> {
        let Layer {
            written, origin, ..
        } = layer;
        let node = &mut self.nodes[index as usize];
        node.position = written.position.unwrap_or(node.position);
        node.rotation = written.rotation.unwrap_or(node.rotation);
        node.scale = written.scale.unwrap_or(node.scale);
        node.z = written.z.unwrap_or(node.z);
        node.visible = written.visible.unwrap_or(node.visible);
        node.active = written.active.unwrap_or(node.active);
        if let Some(tags) = &written.tags {
            node.tags = tags.to_vec();
        }
        // Without the prefab that they patch, items would seem to lack fields.
        if written.prefab.is_none() || self.units.prefab_of(layer.unit, written).is_some() {
            merge(&mut node.entities, &written.entities, origin);
            merge(&mut node.installers, &written.installers, origin);
            if let Some(argument) = &written.argument {
                node.argument = Some(argument.placed(origin, node.argument.as_ref()));
            }
        }
        self.add_children(index, layer)
    }

    fn add_children(&mut self, parent: u32, layer: Layer<'a>) -> Option<()> {
        let children = || layer.range(&layer.written.children);
        let depth = self.depths[parent as usize] + 1;
        let first = self.nodes.len() as u32;
        for child in children() {
            if depth as usize > self.limits.node_depth {
                self.failed.clear();
                self.report(child, child.written.at, too_deep(self.limits));
                return None;
            }
            let node = self.add(Some(parent), depth, child);
            self.give_written_name(node, child);
        }
        // Written names have been given first, so that no default takes one.
        let start = self.tasks.len();
        for (node, child) in (first..).zip(children()) {
            if self.names.name(node).is_empty() {
                self.give_default_name(node, parent, child);
            }
            self.tasks.push(Task::Fill(node, child));
        }
        self.tasks[start..].reverse();
        Some(())
    }

    fn give_written_name(&mut self, node: u32, layer: Layer) {
        let Some(name) = &layer.written.name else {
            return;
        };
        if let Err(sibling) = self.names.set_name(node, &name.text, layer.origin)
            && !self.is_muted(layer)
        {
            let mut fault = Diagnostic::new(format!("two siblings are named `{}`", name.text));
            if let Some(place) = &self.nodes[sibling as usize].place {
                fault = fault.note(format!("the other is at {place}"));
            }
            self.report(layer, name.at, fault);
        }
    }

    fn give_default_name(&mut self, node: u32, parent: u32, layer: Layer<'a>) {
        let stem = self.units.default_name(layer.unit, layer.written);
        let number = self.numbers.entry((parent, stem)).or_insert(0);
        loop {
            *number += 1;
            let name = match *number {
                1 => stem.into(),
                number => format!("{stem}{number}").into(),
            };
            if self.names.set_name(node, &name, layer.origin).is_ok() {
                return;
            }
        }
    }
}
