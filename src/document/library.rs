//! Reads each of a game's RON files once.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use super::expand::expand;
use super::link::{Opened, link};
use super::sheet::{Renames, Sheet};
use super::syntax::Syntax;
use super::{Tree, Value, decode};
use crate::diagnostic::{Diagnostic, Diagnostics, Place, Source};
use crate::platform::{Files, Limits, normalize_path};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FileKind {
    Scene,
    Prefab,
    Other,
}

/// The outer fault is that of a file that could not be fetched; the inner one is in its text.
type Parsed = Result<Result<Value, Diagnostic>, Diagnostic>;

#[derive(Clone)]
struct Built {
    tree: Option<Rc<Tree>>,
    faults: Diagnostics,
}

/// Nothing is read twice, so a reload takes a new library.
pub(crate) struct Library {
    files: Rc<dyn Files>,
    limits: Limits,
    renames: RefCell<Option<Renames>>,
    parsed: RefCell<BTreeMap<String, Parsed>>,
    prefabs: RefCell<BTreeMap<String, Opened>>,
    trees: RefCell<BTreeMap<(FileKind, String), Built>>,
}

impl Library {
    pub fn new(files: Rc<dyn Files>, limits: Limits) -> Self {
        Self {
            files,
            limits,
            renames: RefCell::default(),
            parsed: RefCell::default(),
            prefabs: RefCell::default(),
            trees: RefCell::default(),
        }
    }

    /// Gives the current name of a type for a former one, so that the two merge.
    pub fn set_renames(&self, renames: Renames) {
        self.renames.replace(Some(renames));
        self.forget_trees();
    }

    /// Adds a file from outside the root, or text, under its path.
    pub fn add(&self, source: Arc<Source>) {
        let path = normalize_path(&source.path).unwrap_or_else(|_| source.path.clone());
        let parsed = Ok(self.scan(&source));
        if self.parsed.borrow_mut().insert(path, parsed).is_some() {
            self.forget_trees();
        }
    }

    fn forget_trees(&self) {
        self.prefabs.take();
        self.trees.take();
    }

    /// A tree may come with faults: what is sound in it is kept, so that one check finds them all.
    pub fn scene(
        &self,
        path: &str,
        from: Option<&Place>,
        faults: &mut Diagnostics,
    ) -> Option<Rc<Tree>> {
        self.tree(FileKind::Scene, path, from, faults)
    }

    /// As [`scene`](Self::scene).
    pub fn prefab(
        &self,
        path: &str,
        from: Option<&Place>,
        faults: &mut Diagnostics,
    ) -> Option<Rc<Tree>> {
        self.tree(FileKind::Prefab, path, from, faults)
    }

    pub fn data(&self, path: &str, from: Option<&Place>) -> Result<Value, Diagnostic> {
        let parsed = self.key(path).and_then(|path| self.parse(&path));
        parsed.flatten().map_err(|fault| fault.at(from.cloned()))
    }

    pub fn kind(&self, path: &str) -> Result<FileKind, Diagnostic> {
        Ok(match self.data(path, None)?.head() {
            Some("Scene") => FileKind::Scene,
            Some("Prefab") => FileKind::Prefab,
            _ => FileKind::Other,
        })
    }

    /// Sorted, with those that failed and those that were added.
    pub fn paths_read(&self) -> Vec<String> {
        self.parsed.borrow().keys().cloned().collect()
    }

    /// Those that have been read as prefabs, for a tree of their own or to be placed in another.
    pub fn prefabs_opened(&self) -> Vec<String> {
        self.prefabs.borrow().keys().cloned().collect()
    }

    fn key(&self, path: &str) -> Result<String, Diagnostic> {
        if self.parsed.borrow().contains_key(path) {
            return Ok(path.into());
        }
        normalize_path(path)
    }

    fn scan(&self, source: &Arc<Source>) -> Result<Value, Diagnostic> {
        Syntax::scan(source, &self.limits).map(Value::whole)
    }

    fn parse(&self, path: &str) -> Parsed {
        if let Some(parsed) = self.parsed.borrow().get(path) {
            return parsed.clone();
        }
        let bytes = self.files.read(path, self.limits.file_bytes);
        let source = bytes.map(|bytes| decode(path, &bytes));
        let parsed = source.map(|source| self.scan(&source?));
        self.parsed.borrow_mut().insert(path.into(), parsed.clone());
        parsed
    }

    fn open(&self, kind: FileKind, path: &str) -> Result<Opened, Diagnostic> {
        let is_prefab = kind == FileKind::Prefab;
        if is_prefab && let Some(opened) = self.prefabs.borrow().get(path) {
            return Ok(opened.clone());
        }
        let mut opened = Opened::default();
        match self.parse(path)? {
            Ok(file) => {
                let renames = self.renames.borrow();
                let sheet = Sheet::read(
                    path.into(),
                    &file,
                    kind,
                    renames.as_ref(),
                    &mut opened.faults,
                );
                opened.sheet = sheet.map(Rc::new);
            }
            Err(fault) => opened.faults.push(fault),
        }
        if is_prefab {
            self.prefabs
                .borrow_mut()
                .insert(path.into(), opened.clone());
        }
        Ok(opened)
    }

    fn build(&self, kind: FileKind, path: &str) -> Result<Built, Diagnostic> {
        let key = (kind, self.key(path)?);
        if let Some(built) = self.trees.borrow().get(&key) {
            return Ok(built.clone());
        }
        let Opened { sheet, mut faults } = self.open(kind, &key.1)?;
        let is_scene = kind == FileKind::Scene;
        let open = |path: &str| self.open(FileKind::Prefab, path);
        let tree = sheet
            .and_then(|sheet| link(sheet, is_scene, &self.limits, &open, &mut faults))
            .and_then(|units| expand(&units, is_scene, &self.limits, &mut faults))
            .map(Rc::new);
        let built = Built { tree, faults };
        self.trees.borrow_mut().insert(key, built.clone());
        Ok(built)
    }

    fn tree(
        &self,
        kind: FileKind,
        path: &str,
        from: Option<&Place>,
        faults: &mut Diagnostics,
    ) -> Option<Rc<Tree>> {
        let built = self.build(kind, path);
        let mut built = built
            .map_err(|fault| faults.push(fault.at(from.cloned())))
            .ok()?;
        // A file that is of no use at all may simply be the wrong one.
        if let (None, Some(from), 1) = (&built.tree, from, built.faults.len()) {
            let note = format!("`{path}` is asked for at {from}");
            let fault = built.faults.iter().next()?.clone();
            built.faults = fault.note(note).into();
        }
        faults.append(built.faults);
        built.tree
    }
}
