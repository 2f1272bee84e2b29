//! A resolver that follows the manual word for word: it searches at each request, and compiles nothing.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Which of the three interfaces, and whether it has the id.
pub type Key = (usize, bool);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lifetime {
    Single,
    Scoped,
    Transient,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Plain,
    Named,
    Optional,
    List,
    Lazy,
    Own,
    InheritedList,
}

/// A dependency on one of the interfaces.
pub type Need = (Form, usize);

#[derive(Clone, Debug)]
pub struct Binding {
    pub key: Key,
    pub decorates: bool,
    pub lifetime: Lifetime,
    /// `when_into` an interface, or if false `unless_into`.
    pub condition: Option<(bool, usize)>,
    pub needs: Vec<Need>,
}

#[derive(Clone, Debug)]
pub struct Context {
    pub parent: Option<usize>,
    pub bindings: Vec<Binding>,
}

/// A context, and a binding in it.
pub type Address = (usize, usize);

/// What both resolvers build.
pub struct Made {
    pub by: Address,
    pub got: RefCell<Vec<Got>>,
}

#[derive(Clone)]
pub enum Got {
    Now(Vec<Rc<Made>>),
    Later(Rc<dyn Fn() -> Rc<Made>>),
}

/// One thing to build. Equal recipes give the same instance, unless they are transient.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Recipe {
    address: Address,
    built_from: usize,
    lifetime: Lifetime,
    wraps: Option<Box<Recipe>>,
}

pub struct Reference {
    contexts: Vec<Context>,
    instances: RefCell<BTreeMap<Recipe, Rc<Made>>>,
}

impl Reference {
    pub fn new(contexts: Vec<Context>) -> Rc<Self> {
        Rc::new(Self {
            contexts,
            instances: RefCell::default(),
        })
    }

    /// Whether all that a context declares or decorates can be built.
    pub fn is_sound(&self, context: usize) -> bool {
        let own = &self.contexts[context].bindings;
        let decorated = |key| own.iter().any(|one| one.decorates && one.key == key);
        let roots = (self.lineage(context).into_iter())
            .flat_map(|above| self.declared(above, false))
            .filter(|&address| address.0 == context || decorated(self.at(address).key));
        self.can_build(roots.map(|address| self.recipe(context, address)).collect())
    }

    /// What the owner of a context gets.
    pub fn resolve(self: &Rc<Self>, context: usize, need: Need) -> Option<Got> {
        let found = self.find(context, None, need)?;
        self.can_build(found.clone()).then(|| self.get(need, found))
    }

    fn at(&self, (context, index): Address) -> &Binding {
        &self.contexts[context].bindings[index]
    }

    fn lineage(&self, context: usize) -> Vec<usize> {
        std::iter::successors(Some(context), |&one| self.contexts[one].parent).collect()
    }

    fn declared(&self, context: usize, decorators: bool) -> Vec<Address> {
        let all = (0..self.contexts[context].bindings.len()).map(|index| (context, index));
        all.filter(|&one| self.at(one).decorates == decorators)
            .collect()
    }

    /// `None` if a binding is missing or there is a tie.
    fn find(
        &self,
        context: usize,
        asker: Option<&Recipe>,
        (form, interface): Need,
    ) -> Option<Vec<Recipe>> {
        let (key, is_list) = (
            (interface, form == Form::Named),
            matches!(form, Form::List | Form::InheritedList),
        );
        let own_key = asker.map(|asker| self.at(asker.address).key);
        if let Some(inner) = asker.and_then(|asker| asker.wraps.clone())
            && !is_list
            && (own_key == Some(key) || (own_key == Some((interface, true)) && !key.1))
        {
            return Some(vec![*inner]);
        }
        let admits = |address: &Address| {
            let binding = self.at(*address);
            let holds = |(wanted, into)| wanted == (own_key.map(|key| key.0) == Some(into));
            binding.key == key && binding.condition.is_none_or(holds)
        };
        let mut searched = self.lineage(context);
        match form {
            Form::Own => searched.truncate(1),
            Form::InheritedList => _ = searched.remove(0),
            _ => {}
        }
        let mut found: Vec<_> = searched
            .iter()
            .flat_map(|&one| self.declared(one, false))
            .filter(admits)
            .collect();
        if !is_list {
            let nearest = found.first().map(|address| address.0);
            found.retain(|address| Some(address.0) == nearest);
            if found.iter().any(|&one| self.at(one).condition.is_some()) {
                found.retain(|&one| self.at(one).condition.is_some());
            }
            if found.len() > 1 || (found.is_empty() && form != Form::Optional) {
                return None;
            }
        }
        Some(
            found
                .into_iter()
                .map(|one| self.recipe(context, one))
                .collect(),
        )
    }

    fn recipe(&self, asking: usize, address: Address) -> Recipe {
        let Binding { key, lifetime, .. } = *self.at(address);
        let built_from = if lifetime == Lifetime::Single {
            address.0
        } else {
            asking
        };
        let bare = Recipe {
            address,
            built_from,
            lifetime,
            wraps: None,
        };
        let decorators = self
            .lineage(asking)
            .into_iter()
            .rev()
            .flat_map(|one| self.declared(one, true));
        decorators
            .filter(|&one| self.at(one).key == key)
            .fold(bare, |inner, address| Recipe {
                address,
                // A child's number is higher than its parent's.
                built_from: inner.built_from.max(address.0),
                lifetime,
                wraps: Some(Box::new(inner)),
            })
    }

    fn needs(&self, recipe: &Recipe) -> Option<Vec<(Need, Vec<Recipe>)>> {
        let needs = self.at(recipe.address).needs.iter();
        needs
            .map(|&need| Some((need, self.find(recipe.built_from, Some(recipe), need)?)))
            .collect()
    }

    fn can_build(&self, mut starts: Vec<Recipe>) -> bool {
        let mut sound = BTreeSet::new();
        while let Some(start) = starts.pop() {
            if !self.walk(&start, &[], &mut sound, &mut starts) {
                return false;
            }
        }
        true
    }

    fn walk(
        &self,
        recipe: &Recipe,
        path: &[&Recipe],
        sound: &mut BTreeSet<Recipe>,
        lazy: &mut Vec<Recipe>,
    ) -> bool {
        if sound.contains(recipe) {
            return true;
        }
        let Some(needs) = self.needs(recipe).filter(|_| !path.contains(&recipe)) else {
            return false;
        };
        let path = [path, &[recipe]].concat();
        for ((form, _), found) in needs {
            if form == Form::Lazy {
                lazy.extend(found);
            } else if !found.iter().all(|next| self.walk(next, &path, sound, lazy)) {
                return false;
            }
        }
        sound.insert(recipe.clone());
        true
    }

    fn get(self: &Rc<Self>, (form, _): Need, found: Vec<Recipe>) -> Got {
        if form != Form::Lazy {
            return Got::Now(found.iter().map(|one| self.build(one)).collect());
        }
        let (this, read) = (self.clone(), OnceCell::new());
        Got::Later(Rc::new(move || {
            read.get_or_init(|| this.build(&found[0])).clone()
        }))
    }

    fn build(self: &Rc<Self>, recipe: &Recipe) -> Rc<Made> {
        if let Some(made) = self.instances.borrow().get(recipe) {
            return made.clone();
        }
        let needs = self.needs(recipe).unwrap().into_iter();
        let got = RefCell::new(needs.map(|(need, found)| self.get(need, found)).collect());
        let made = Rc::new(Made {
            by: recipe.address,
            got,
        });
        if recipe.lifetime != Lifetime::Transient {
            self.instances
                .borrow_mut()
                .insert(recipe.clone(), made.clone());
        }
        made
    }
}
