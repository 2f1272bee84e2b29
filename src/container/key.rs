//! What a binding is found by.

use std::any::{TypeId, type_name};
use std::collections::HashMap;
use std::fmt;
use std::hash::{BuildHasherDefault, Hash, Hasher};

use crate::diagnostic::shorten;

/// A type's identity, and its name for messages. `Rc<T>` displays as `T`.
#[derive(Clone, Copy)]
pub(crate) struct Type(&'static (TypeId, fn() -> &'static str));

impl Type {
    pub fn of<T: ?Sized + 'static>() -> Self {
        Self(&const { (TypeId::of::<T>(), type_name::<T> as fn() -> _) })
    }

    #[inline]
    pub fn id(self) -> TypeId {
        self.0.0
    }

    fn name(self) -> &'static str {
        self.0.1()
    }

    /// With its module, and without the `Rc`.
    pub fn full_name(self) -> &'static str {
        let service = self.name().strip_prefix("alloc::rc::Rc<");
        service
            .and_then(|rest| rest.strip_suffix('>'))
            .unwrap_or(self.name())
    }

    pub fn is_interface(self) -> bool {
        self.to_string().starts_with("dyn ")
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = shorten(self.name());
        let service = name
            .strip_prefix("Rc<")
            .and_then(|rest| rest.strip_suffix('>'));
        f.write_str(service.unwrap_or(&name))
    }
}

/// The type of the injected value, such as `Rc<dyn Audio>`, and the id if there is one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub value: Type,
    pub id: Option<Type>,
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "`{}`", self.value)?;
        self.id.map_or(Ok(()), |id| write!(f, " named `{id}`"))
    }
}

/// A map whose keys are made of type ids and addresses. Never iterate over one.
pub(crate) type TypeMap<K, V> = HashMap<K, V, BuildHasherDefault<Mixer>>;

/// Such keys are not chosen by users, so one multiplication hashes them well enough.
#[derive(Default)]
pub(crate) struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(26);
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
