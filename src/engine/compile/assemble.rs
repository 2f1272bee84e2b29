//! Compiles one target into a blueprint.

use std::cell::RefCell;
use std::rc::Rc;

use super::blueprint::{Blueprint, ContextSeed, EntityPlan, LayerPlan, NodePlan};
use super::fields::Written;
use super::installers::Installing;
use super::locale::{EntitySite, Locale, Outline};
use super::registry::{Role, Use};
use super::session::{Declarer, Session};
use super::target::{Source, Target};
use crate::container::{Binder, Layer, Linker, Plan, Provider, Site};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::document::{Item, Tree};
use crate::engine::entity::EntityType;
use crate::engine::node::Flags;
use crate::graph::Transform;

struct Assembler<'a> {
    session: &'a Session,
    linker: &'a mut Linker,
    target: &'a Target,
    frame: Rc<Plan>,
    outline: Rc<Outline>,
    layers: Vec<LayerPlan>,
}

/// `None` if its file cannot be read. After any other fault it lacks parts, and is never used.
pub(super) fn assemble(
    session: &Session,
    linker: &mut Linker,
    target: &Target,
) -> Option<Blueprint> {
    let (library, place) = (session.setup.library(), target.place.as_ref());
    let tree = match &target.source {
        Source::Project => Rc::new(Tree::single("project")),
        Source::Bare(name, _) => Rc::new(Tree::single(name)),
        Source::Scene(path) => library.scene(path, place, &mut linker.faults)?,
        Source::Prefab(path) => library.prefab(path, place, &mut linker.faults)?,
    };

    let mut binder = Binder::new(target.parent.as_ref());
    let site = Site {
        place: target.place.clone(),
        context: None,
    };
    binder.declarations.extend(
        target
            .argument
            .map(|argument| (argument.declare)(site.clone())),
    );
    let layer = Layer {
        label: label(target, &tree, 0),
        reached_by: target.reached_by.clone(),
        transparent: true,
        incomplete: false,
    };
    let frame = linker.plan(binder, layer);
    let argument = target
        .argument
        .and_then(|argument| (argument.link)(linker, &frame));

    let (outline, items) = outline(session, target, &tree, &frame, &mut linker.faults);
    let declared = Rc::default();
    let within = target
        .within
        .iter()
        .cloned()
        .chain([target.identity()])
        .collect();
    frame.attach(Declarer {
        declared: Rc::downgrade(&declared),
        within,
    });
    frame.attach(Locale {
        outline: outline.clone(),
        node: 0,
    });

    let mut assembler = Assembler {
        session,
        linker,
        target,
        frame,
        outline,
        layers: Vec::new(),
    };
    let nodes = assembler.nodes();
    let entities = assembler.entities(&nodes, items);
    let product = target.product.map(|(name, link)| {
        let plan = assembler.plan(nodes[0].layer);
        assembler.linker.link(&plan, name, site, link)
    });
    let Assembler {
        frame,
        outline,
        layers,
        ..
    } = assembler;
    Some(Blueprint {
        is_scene: matches!(target.source, Source::Project | Source::Scene(_)),
        instance: outline.instance.clone(),
        keepers: (0..)
            .zip(&outline.entities)
            .filter(|(_, kind)| kind.keeps)
            .map(|(ordinal, _)| ordinal)
            .collect(),
        entities,
        product: product.flatten(),
        _subcontainers: session.subcontainers.clone(),
        tree,
        frame,
        nodes,
        layers,
        argument,
        _declared: declared,
    })
}

/// Finds the type of every entity. Also gives the item that each was written as.
fn outline(
    session: &Session,
    target: &Target,
    tree: &Rc<Tree>,
    frame: &Plan,
    faults: &mut Diagnostics,
) -> (Rc<Outline>, Vec<Option<Item>>) {
    let mut found: Vec<(EntityType, Option<Item>)> = Vec::new();
    let mut first_entity = vec![0];
    let mut knows_every_type = true;
    for (node, index) in tree.nodes.iter().zip(0..) {
        if let Source::Bare(_, Some(entity)) = &target.source {
            found.push(entity.clone());
        }
        for item in &node.entities {
            match session
                .setup
                .registry
                .find(Role::Entity, item)
                .map(|entry| &entry.kind.0)
            {
                Ok(Use::Entity(describe)) => found.push((describe(), Some(item.clone()))),
                Ok(_) => unreachable!("it was found by this role"),
                Err(fault) => {
                    faults.push(tree.explain(index, fault));
                    knows_every_type = false;
                }
            }
        }
        first_entity.push(found.len() as u32);
    }
    let (entities, items) = found.into_iter().unzip();
    let instance = Provider::seeded(frame);
    let outline = Outline {
        tree: tree.clone(),
        instance,
        entities,
        first_entity,
        knows_every_type,
        contexts: RefCell::default(),
    };
    (Rc::new(outline), items)
}

fn label(target: &Target, tree: &Tree, node: u32) -> String {
    match (&target.source, node) {
        (Source::Project, _) => "the project context".into(),
        (Source::Scene(path), 0) => format!("the scene `{path}`"),
        (Source::Prefab(path), 0) => format!("the prefab `{path}`"),
        (Source::Bare(name, _), _) => format!("the spawn of `{name}`"),
        (Source::Scene(path) | Source::Prefab(path), _) => {
            format!("the sub-container of `{}` in `{path}`", tree.path_of(node))
        }
    }
}

impl Assembler<'_> {
    fn plan(&self, layer: Option<u32>) -> Rc<Plan> {
        layer
            .map_or(&self.frame, |layer| &self.layers[layer as usize].plan)
            .clone()
    }

    fn locale(&self, node: u32) -> Rc<Locale> {
        Rc::new(Locale {
            outline: self.outline.clone(),
            node,
        })
    }

    fn nodes(&mut self) -> Vec<NodePlan> {
        let outline = self.outline.clone();
        let mut nodes: Vec<NodePlan> = Vec::with_capacity(outline.tree.nodes.len());
        for (node, index) in outline.tree.nodes.iter().zip(0..) {
            let mut layer = node.parent.and_then(|parent| nodes[parent as usize].layer);
            if let Some(argument) = &node.argument {
                layer = self.argument_layer(index, layer, argument).or(layer);
            }
            let always = matches!(self.target.source, Source::Project | Source::Scene(_))
                || !self.target.installers.is_empty();
            if !node.installers.is_empty() || (index == 0 && always) {
                layer = Some(self.context_layer(index, layer, &node.installers));
            }
            let is_scene_root = index == 0 && matches!(self.target.source, Source::Scene(_));
            nodes.push(NodePlan {
                name: if is_scene_root {
                    outline.tree.path.clone()
                } else {
                    node.name.clone()
                },
                tags: (!node.tags.is_empty()).then(|| node.tags.iter().cloned().collect()),
                parent: node.parent,
                transform: Transform::at(node.position)
                    .rotated(node.rotation)
                    .scaled(node.scale),
                flags: Flags {
                    active: node.active,
                    visible: node.visible,
                    z: node.z,
                },
                layer,
                entities: outline.first_entity[index as usize] as usize
                    ..outline.first_entity[index as usize + 1] as usize,
            });
        }
        nodes
    }

    /// `None` if the factory or the loader gives an argument of this type, which wins.
    fn argument_layer(&mut self, node: u32, outer: Option<u32>, item: &Item) -> Option<u32> {
        let (session, tree) = (self.session, &self.outline.tree);
        let before = session.mentions.borrow().len();
        let read = session
            .setup
            .registry
            .find(Role::Argument, item)
            .and_then(|entry| {
                let Use::Argument(id, read, _) = entry.kind.0 else {
                    unreachable!("it was found by this role")
                };
                let site = Site {
                    place: Some(item.place()),
                    context: None,
                };
                Ok((
                    id(),
                    read(&item.value(), &mut session.mentions.borrow_mut(), site)?,
                ))
            });
        let mut binder = Binder::new(Some(&self.plan(outer)));
        let mut faults = session.check_mentions(before, Some(tree));
        let (incomplete, given) = (
            read.is_err(),
            self.target
                .argument
                .filter(|_| node == 0)
                .map(|given| given.id),
        );
        let overridden = read.as_ref().is_ok_and(|(id, _)| Some(*id) == given);
        binder.declarations.extend(
            read.map(|(_, declaration)| declaration)
                .map_err(|fault| faults.push(fault)),
        );
        faults
            .into_iter()
            .for_each(|fault| self.linker.faults.push(tree.explain(node, fault)));
        if overridden {
            return None;
        }
        let layer = Layer {
            label: label(self.target, tree, node),
            reached_by: None,
            transparent: true,
            incomplete,
        };
        let plan = self.linker.plan(binder, layer);
        self.layers.push(LayerPlan {
            plan,
            node,
            parent: outer,
            context: None,
        });
        Some(self.layers.len() as u32 - 1)
    }

    fn context_layer(&mut self, node: u32, outer: Option<u32>, installers: &[Item]) -> u32 {
        let (session, locale) = (self.session, self.locale(node));
        let (mut binder, mut faults) =
            (Binder::new(Some(&self.plan(outer))), Diagnostics::default());
        let mut installing = Installing {
            session,
            locale: &locale,
            binder: &mut binder,
            faults: &mut faults,
        };
        let failed = installers
            .iter()
            .filter(|item| !installing.run(item))
            .count();
        faults.iter().for_each(|fault| {
            self.linker
                .faults
                .push(locale.tree().explain(node, fault.clone()))
        });
        if node == 0 {
            let overlays = session.setup.overlays_of(self.target);
            self.target
                .installers
                .iter()
                .chain(overlays)
                .for_each(|install| install(&mut binder));
        }
        for declaration in &mut binder.declarations {
            declaration.attachments.push(locale.clone());
            if node > 0 {
                declaration.site = on_node(
                    &self.outline.tree,
                    node,
                    std::mem::take(&mut declaration.site),
                );
            }
        }

        let layer = Layer {
            incomplete: failed > 0,
            ..Layer::context(label(self.target, locale.tree(), node))
        };
        let plan = self.linker.plan(binder, layer);
        let context = Provider::seeded(&plan);
        plan.attach(ContextSeed(context.clone()));
        plan.attach(Locale {
            outline: self.outline.clone(),
            node,
        });
        self.outline
            .contexts
            .borrow_mut()
            .insert(node, Rc::downgrade(&plan));
        if matches!(self.target.source, Source::Project) {
            session.set_project(&plan);
        }
        self.layers.push(LayerPlan {
            plan,
            node,
            parent: outer,
            context: Some(context),
        });
        self.layers.len() as u32 - 1
    }

    /// Links them all, even after one has failed.
    fn entities(&mut self, nodes: &[NodePlan], items: Vec<Option<Item>>) -> Vec<EntityPlan> {
        let owners = nodes.iter().zip(0..).flat_map(|(plan, node)| {
            plan.entities
                .clone()
                .map(move |ordinal| (plan.layer, node, ordinal))
        });
        let linked = owners.zip(items).map(|((layer, node, ordinal), item)| {
            let (kind, tree) = (self.outline.entities[ordinal], &self.outline.tree);
            let mut faults = Diagnostics::default();
            let written = item
                .as_ref()
                .map(|item| Written::new(item, &(kind.settings)(), &mut faults));
            faults
                .iter()
                .for_each(|fault| self.linker.faults.push(tree.explain(node, fault.clone())));

            let mut site = Site {
                place: item.map(|item| item.place()).or(self.target.place.clone()),
                context: None,
            };
            if self.target.path().is_some() {
                site = on_node(tree, node, site);
            }
            self.linker
                .link(&self.plan(layer), kind.name, site, |request| {
                    request.attach(Rc::new(EntitySite {
                        node,
                        ordinal: ordinal as u32,
                    }));
                    written
                        .into_iter()
                        .for_each(|written| request.attach(Rc::new(written)));
                    Some(EntityPlan {
                        kind,
                        node,
                        placer: (kind.link)(request, &self.session.world)?,
                        #[cfg(all(feature = "dev", feature = "window"))]
                        asker: crate::container::Asker::of(request),
                    })
                })
        });
        linked.flatten().collect()
    }
}

/// Adds the node, and the prefabs that led to it, to what errors say of a site.
fn on_node(tree: &Rc<Tree>, node: u32, site: Site) -> Site {
    let (tree, Site { place, context }) = (tree.clone(), site);
    let context = move |mut fault: Diagnostic| {
        if let Some(context) = &context {
            fault = context(fault);
        }
        if node > 0 {
            fault = fault.note(format!("on node `{}`", tree.path_of(node)));
        }
        tree.explain(node, fault)
    };
    Site {
        place,
        context: Some(Rc::new(context)),
    }
}
