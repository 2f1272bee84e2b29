//! Finds nodes by reference, while a tree is built and afterwards.
//!
//! Nodes are numbered here in the order in which they were made.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Place, nearest};

/// Which instance of which file a value is written in. An instance comes after those around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Origin(u32);

pub(super) struct Instance {
    pub path: Rc<str>,
    pub root: u32,
    /// The instance that places this one, and where.
    pub placed: Option<(Origin, Place)>,
    /// The prefab that this one is a variant of.
    base: Option<Origin>,
}

/// A parent, and a name under it.
type ChildName = (u32, Rc<str>);

struct Named {
    name: Rc<str>,
    parent: Option<u32>,
}

/// A name that a file gives to a node.
struct Declared {
    origin: Origin,
    name: Rc<str>,
    node: u32,
    /// The one before with the same origin and name.
    twin: Option<u32>,
}

#[derive(Default)]
pub(super) struct Names {
    instances: Vec<Instance>,
    nodes: Vec<Named>,
    children: HashMap<ChildName, u32>,
    /// Children that an override renamed, and whose it was. The files inside it keep the old name.
    renamed: HashMap<ChildName, Vec<(u32, Origin)>>,
    declared: Vec<Declared>,
    latest: HashMap<(Origin, Rc<str>), u32>,
    /// How many nodes have been looked through for hints.
    searched: Cell<usize>,
}

impl Names {
    pub fn reserve(&mut self, nodes: usize) {
        self.nodes.reserve(nodes);
        self.children.reserve(nodes);
        self.declared.reserve(nodes);
        self.latest.reserve(nodes);
    }

    pub fn instance(&self, origin: Origin) -> &Instance {
        &self.instances[origin.0 as usize]
    }

    pub fn add_instance(
        &mut self,
        path: Rc<str>,
        root: u32,
        placed: Option<(Origin, Place)>,
    ) -> Origin {
        let origin = Origin(self.instances.len() as u32);
        if let Some((outer, _)) = &placed
            && self.instance(*outer).root == root
        {
            self.instances[outer.0 as usize].base = Some(origin);
        }
        self.instances.push(Instance {
            path,
            root,
            placed,
            base: None,
        });
        origin
    }

    /// An instance, and the prefabs that it is a variant of.
    pub fn with_bases(&self, origin: Origin) -> impl Iterator<Item = Origin> {
        std::iter::successors(Some(origin), |&origin| self.instance(origin).base)
    }

    /// Adds a node that has no name yet.
    pub fn add_node(&mut self, parent: Option<u32>, placeholder: &Rc<str>) -> u32 {
        let name = placeholder.clone();
        self.nodes.push(Named { name, parent });
        self.nodes.len() as u32 - 1
    }

    pub fn name(&self, node: u32) -> &Rc<str> {
        &self.nodes[node as usize].name
    }

    /// Names or renames a node, unless a sibling has the name: that one is the error.
    pub fn set_name(&mut self, node: u32, name: &Rc<str>, origin: Origin) -> Result<(), u32> {
        let named = &mut self.nodes[node as usize];
        if let Some(parent) = named.parent {
            let holder = *self.children.entry((parent, name.clone())).or_insert(node);
            if holder != node {
                return Err(holder);
            }
            if !named.name.is_empty() && named.name != *name {
                let old = (parent, named.name.clone());
                self.children.remove(&old);
                self.renamed.entry(old).or_default().push((node, origin));
            }
        }
        named.name = name.clone();
        self.declare(node, name.clone(), origin);
        Ok(())
    }

    /// Lets one file call a node by a bare name.
    pub fn declare(&mut self, node: u32, name: Rc<str>, origin: Origin) {
        let index = self.declared.len() as u32;
        let twin = self.latest.insert((origin, name.clone()), index);
        self.declared.push(Declared {
            origin,
            name,
            node,
            twin,
        });
    }

    /// The names from below `root` down to `node`.
    pub fn path(&self, root: u32, node: u32) -> String {
        let upward = std::iter::successors(Some(node), |&node| self.nodes[node as usize].parent);
        let below_root = upward.take_while(|&node| node != root);
        let mut names: Vec<&str> = below_root.map(|node| &**self.name(node)).collect();
        names.reverse();
        names.join("/")
    }

    /// The path that `origin` would write for `node`.
    fn reference(&self, origin: Origin, node: u32) -> String {
        let path = self.path(self.instance(origin).root, node);
        let slash = if path.contains('/') { "" } else { "/" };
        format!("\"{slash}{path}\"")
    }

    pub fn resolve(&self, reference: &str, origin: Origin) -> Result<u32, Diagnostic> {
        if reference.contains('/') {
            self.follow(reference, origin)
        } else {
            self.find(reference, origin)
        }
    }

    fn find(&self, name: &str, origin: Origin) -> Result<u32, Diagnostic> {
        const LISTED: usize = 8;
        let key: Rc<str> = name.into();
        let mut matches = self
            .with_bases(origin)
            .flat_map(|scope| {
                let latest = self.latest.get(&(scope, key.clone())).copied();
                std::iter::successors(latest, |&index| self.declared[index as usize].twin)
            })
            .map(|index| self.declared[index as usize].node);
        let first = matches
            .next()
            .ok_or_else(|| self.no_such_name(name, origin))?;
        let mut nodes: Vec<_> = matches.filter(|&node| node != first).take(LISTED).collect();
        if nodes.is_empty() {
            return Ok(first);
        }
        let more = if nodes.len() == LISTED { ", ..." } else { "" };
        nodes.push(first);
        nodes.sort_unstable();
        nodes.dedup();
        let paths: Vec<_> = nodes
            .iter()
            .map(|&node| self.reference(origin, node))
            .collect();
        let path = &self.instance(origin).path;
        let fault = Diagnostic::new(format!("more than one node in `{path}` is named `{name}`"));
        Err(fault.help(format!(
            "choose one by its path: {}{more}",
            paths.join(", ")
        )))
    }

    fn follow(&self, path: &str, origin: Origin) -> Result<u32, Diagnostic> {
        let mut node = self.instance(origin).root;
        // Only a scene's root has no name.
        if path == "/" && !self.name(node).is_empty() {
            return Ok(node);
        }
        for name in path.strip_prefix('/').unwrap_or(path).split('/') {
            let key = (node, Rc::from(name));
            let mut formerly = self.renamed.get(&key).into_iter().flatten();
            let child = formerly.find_map(|(child, by)| (*by < origin).then_some(child));
            node = *(child.or_else(|| self.children.get(&key)))
                .ok_or_else(|| self.no_such_child(path, node, name, origin))?;
        }
        Ok(node)
    }

    /// A hint looks through every node, so a huge scene with many faults gets only the first few.
    fn may_search(&self) -> bool {
        const BUDGET: usize = 500_000;
        let searched = self.searched.get();
        self.searched.set(searched.saturating_add(self.nodes.len()));
        searched < BUDGET
    }

    fn no_such_name(&self, name: &str, origin: Origin) -> Diagnostic {
        let Instance { path, root, .. } = self.instance(origin);
        let fault = Diagnostic::new(format!("no node in `{path}` is named `{name}`"));
        if !self.may_search() {
            return fault;
        }
        let is_inside = |node: &u32| {
            std::iter::successors(Some(*node), |&node| self.nodes[node as usize].parent)
                .any(|node| node == *root)
        };
        let mut namesakes = (0..self.nodes.len() as u32).filter(|&node| &**self.name(node) == name);
        if !name.is_empty()
            && let Some(node) = namesakes.clone().find(is_inside)
        {
            let path = self.reference(origin, node);
            return fault.help(format!("a node from another file needs its path: {path}"));
        }
        let scopes: Vec<_> = self.with_bases(origin).collect();
        let visible = self
            .declared
            .iter()
            .filter(|name| scopes.contains(&name.origin));
        let fault = fault.suggest(name, visible.map(|declared| &declared.name));
        match namesakes.next() {
            Some(_) if *root != 0 => fault.note("a reference in a prefab cannot reach outside it"),
            _ => fault,
        }
    }

    fn no_such_child(&self, path: &str, parent: u32, name: &str, origin: Origin) -> Diagnostic {
        let instance = self.instance(origin);
        let message = format!("no node in `{}` is at `{path}`", instance.path);
        let fault = Diagnostic::new(message).label(match self.path(instance.root, parent) {
            _ if matches!(name, "" | "." | "..") => "a path is names with one `/` between".into(),
            top if top.is_empty() => format!("there is no `{name}` at the top"),
            parent => format!("`{parent}` has no child `{name}`"),
        });
        if !self.may_search() {
            return fault;
        }
        let children = self.nodes.iter().filter(|node| node.parent == Some(parent));
        if let Some(near) = nearest(name, children.map(|node| &node.name)) {
            return fault.help(format!("did you mean `{near}`?"));
        }
        let last = path.rsplit('/').next().unwrap_or(path);
        match self.find(last, origin) {
            Ok(node) => fault.help(format!("did you mean {}?", self.reference(origin, node))),
            Err(_) => fault,
        }
    }

    /// Adds the chain of prefabs that led to an instance.
    pub fn explain(&self, origin: Origin, fault: Diagnostic) -> Diagnostic {
        let outward = std::iter::successors(Some(self.instance(origin)), |instance| {
            Some(self.instance(instance.placed.as_ref()?.0))
        });
        let links = outward.filter_map(|inner| Some((&*inner.path, inner.placed.clone()?.1)));
        note_chain(fault, links)
    }
}

/// `links` are prefabs and where each is placed, from the innermost out.
pub(super) fn note_chain<'a>(
    mut fault: Diagnostic,
    mut links: impl Iterator<Item = (&'a str, Place)>,
) -> Diagnostic {
    const SHOWN: usize = 12;
    for (path, place) in links.by_ref().take(SHOWN) {
        fault = fault.note(format!("in `{path}`, placed at {place}"));
    }
    match links.last() {
        Some((path, place)) => fault.note(format!("and so on, to `{path}`, placed at {place}")),
        None => fault,
    }
}
