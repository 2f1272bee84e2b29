//! Reaching into a running game from outside, as a test does. Each call is checked when it is made.

use std::rc::{Rc, Weak};

use super::Game;
use crate::container::{Dependency, Site, Type};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::document::{Item, decode};
use crate::engine::compile::{Argument, Compiler, Source, Target};
use crate::engine::context::Context;
use crate::engine::entity::{Entity, EntityType, Handle};
use crate::engine::factory::{Product, link_erased, spawn_instance};
use crate::engine::instance::{Instance, Placement};
use crate::engine::node::Node;
use crate::state::queue;

impl Game {
    /// The context of the scene that was loaded last, or else the project's.
    fn innermost(&self) -> Result<(Rc<Context>, Compiler), Diagnostic> {
        let project = self
            .world
            .scenes
            .project()
            .ok_or_else(|| Diagnostic::new("the game has stopped"))?;
        let scene = self.world.loaded_scenes().pop();
        let context = scene.and_then(|(root, _)| {
            Node::new(&self.world, root).read(|node| node.context.clone())?
        });
        let compiler = Compiler::new(&self.world, &self.setup, Some(project.scope.plan()));
        Ok((context.unwrap_or(project), compiler))
    }

    pub fn resolve<D: Dependency>(&self, place: Place) -> Result<D, Diagnostics> {
        let (context, mut compiler) = self.innermost()?;
        let site = Site {
            place: Some(place),
            context: None,
        };
        let plan = compiler.link(context.scope.plan(), site, D::plan);
        self.finish(compiler)?;
        let plan = plan.expect("a dependency with no plan has reported why");
        Ok(self.guard(|_| queue::hold(|| D::get(&plan, &context.scope)))?)
    }

    /// Spawns a node with one entity, whose settings are those of `written`.
    pub fn spawn_entity<T, A>(
        &self,
        place: Place,
        written: Option<Item>,
        argument: A,
    ) -> Result<Handle<T>, Diagnostics>
    where
        T: Entity + Product<Output = Handle<T>>,
        A: Clone + 'static,
    {
        let source = Source::Bare(T::NAME.into(), Some((EntityType::of::<T>(), written)));
        self.spawn::<T, A>(place, source, argument)
    }

    /// Spawns a prefab that no factory declares.
    pub fn spawn_prefab<A: Clone + 'static>(
        &self,
        place: Place,
        text: &str,
        argument: A,
    ) -> Result<Node, Diagnostics> {
        const PATH: &str = "test-prefab.ron";
        self.setup.library().add(decode(PATH, text.as_bytes())?);
        self.spawn::<Node, A>(place, Source::Prefab(PATH.into()), argument)
    }

    fn spawn<P: Product, A: Clone + 'static>(
        &self,
        place: Place,
        source: Source,
        argument: A,
    ) -> Result<P::Output, Diagnostics> {
        let (context, mut compiler) = self.innermost()?;
        let target = Rc::new(Target {
            place: Some(place),
            argument: Some(Argument::of::<A>()),
            product: Some((Type::of::<()>(), link_erased::<P>)),
            ..Target::new(source, Some(context.scope.plan()))
        });
        compiler.compile(&target);
        self.finish(compiler)?;
        let instance = Instance::new(&target.blueprint(), Some(&context.scope), Weak::new());
        let placement = Placement {
            parent: Some(context.node),
            ..Placement::default()
        };
        Ok(self.guard(|world| spawn_instance(world, &context, instance, placement, argument))?)
    }

    /// What was linked into the running plans must last as long as they do.
    fn finish(&self, compiler: Compiler) -> Result<(), Diagnostics> {
        let subcontainers = compiler.session.subcontainers.clone();
        compiler.finish()?;
        self.linked_later
            .borrow_mut()
            .extend(subcontainers.borrow().iter().cloned());
        Ok(())
    }
}
