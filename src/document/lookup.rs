//! Positions by name, for lists that are nearly always short.

use std::collections::HashMap;

/// Numbers names in the order in which they are first seen. A few are searched in a row, which
/// is quicker than hashing; many are hashed, so that no file takes quadratic time.
#[derive(Default)]
pub(super) struct Lookup<'a> {
    few: [&'a str; FEW],
    many: Option<HashMap<&'a str, usize>>,
    len: usize,
}

const FEW: usize = 16;

impl<'a> Lookup<'a> {
    /// The number of `name` if it was seen before. Otherwise it takes the next number.
    pub fn seen(&mut self, name: &'a str) -> Option<usize> {
        let few = &self.few[..self.len.min(FEW)];
        let found = few.iter().position(|other| *other == name);
        let found = found.or_else(|| self.many.as_ref()?.get(name).copied());
        if found.is_none() {
            match self.few.get_mut(self.len) {
                Some(slot) => *slot = name,
                None => _ = self.many.get_or_insert_default().insert(name, self.len),
            }
            self.len += 1;
        }
        found
    }
}
