//! What a container's owner has asked for before, found by type.

use std::any::{Any, TypeId};
use std::cell::OnceCell;
use std::hash::{BuildHasher, BuildHasherDefault};

use super::dependency::Dependency;
use super::key::Mixer;

const BITS: u32 = 4;

/// A hash trie that only grows. So it needs no borrow, and since a type's hash is known at compile
/// time, a look-up is one load for each level.
#[derive(Default)]
pub(super) struct Resolved([OnceCell<Box<Entry>>; 1 << BITS]);

struct Entry {
    dependency: TypeId,
    plan: Box<dyn Any>,
    below: Resolved,
}

impl Resolved {
    #[inline]
    pub fn get<D: Dependency>(&self) -> Option<&D::Plan> {
        self.cell(TypeId::of::<D>()).get()?.plan.downcast_ref()
    }

    pub fn insert<D: Dependency>(&self, plan: D::Plan) {
        let dependency = TypeId::of::<D>();
        self.cell(dependency).get_or_init(|| {
            Box::new(Entry {
                dependency,
                plan: Box::new(plan),
                below: Self::default(),
            })
        });
    }

    /// The cell that holds this type, or the empty one that would.
    #[inline]
    fn cell(&self, dependency: TypeId) -> &OnceCell<Box<Entry>> {
        let mut hash = BuildHasherDefault::<Mixer>::default().hash_one(dependency);
        let mut level = self;
        loop {
            let cell = &level.0[hash as usize % level.0.len()];
            match cell.get() {
                Some(other) if other.dependency != dependency => level = &other.below,
                _ => return cell,
            }
            hash = hash.rotate_right(BITS);
        }
    }
}
