use zenquad::{StatePart, StateTree};

use super::*;

#[test]
fn a_state_struct_can_be_generic_or_empty() {
    #[derive(State, Default)]
    struct Nothing;

    #[derive(State)]
    struct Shelf<T: StatePart> {
        items: List<T>,
        nothing: Nothing,
    }

    impl<T: StatePart> Default for Shelf<T> {
        fn default() -> Self {
            Self {
                items: List::new(),
                nothing: Nothing,
            }
        }
    }

    let shelf = Shelf::<Hero>::default().into_shared();
    let save = "Save(format: 1, version: 1, state: (items: [(health: 2)], nothing: ()))";
    StateTree::new(shelf.clone()).load(save).unwrap();
    assert_eq!(shelf.items.get(0).unwrap().health.get(), 2);

    let empty = StateTree::new(Rc::new(()));
    empty.load(&empty.to_save().unwrap()).unwrap();
}
