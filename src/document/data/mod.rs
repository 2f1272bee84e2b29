//! The types that can stand in a file.

#[allow(missing_docs, reason = "hidden, and public only for the macros")]
pub(super) mod shape;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use serde::Serialize;
use serde::de::DeserializeOwned;

use shape::Shape;

/// A type that can be a setting in a scene file, or the content of a data file.
///
/// Numbers, strings, `Vec2`, `Duration` (in seconds), node references, paths, and options, lists,
/// tuples and ordered maps of those are data.
/// [`#[zenquad::data]`](macro@crate::data) makes your own types data:
///
/// ```
/// #[zenquad::data]
/// struct Wave {
///     enemies: u32,
///     #[setting(default = 1.5, was = "pause")]
///     delay: f32,
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written in a scene or a data file",
    label = "not `Data`",
    note = "if it is your own struct or enum, put `#[zenquad::data]` on it",
    note = "for a map or a set use `BTreeMap` or `BTreeSet`, whose order is the same on every run"
)]
pub trait Data: Serialize + DeserializeOwned + Clone + 'static {
    #[doc(hidden)]
    fn shape() -> Shape;
}

/// `[generics] Type => shape;`
macro_rules! data {
    ($([$($generics:tt)*] $type:ty => $shape:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Data for $type {
            fn shape() -> Shape {
                $shape
            }
        }
    )*};
}

macro_rules! plain {
    ($($type:ident)*) => { data! { $([] $type => Shape::Plain(stringify!($type));)* } };
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        data! {
            [$first: Data, $($rest: Data),*] ($first, $($rest),*)
                => Shape::Tuple(vec![$first::shape, $($rest::shape),*]);
        }
        tuples!($($rest)*);
    };
}

plain!(bool char String f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
tuples!(A B C D E F G H I J K L);

data! {
    [] () => Shape::Plain("()");
    [] std::time::Duration => Shape::Plain("seconds");
    [] glam::Vec2 => Shape::Plain("(x, y)");
    [] glam::IVec2 => Shape::Tuple(vec![i32::shape, i32::shape]);
    [] glam::UVec2 => Shape::Tuple(vec![u32::shape, u32::shape]);
    [T: Data] Option<T> => Shape::Option(T::shape);
    [T: Data] Box<T> => T::shape();
    [T: Data] Vec<T> => Shape::List(T::shape);
    [T: Data] VecDeque<T> => Shape::List(T::shape);
    [T: Data + Ord] BTreeSet<T> => Shape::List(T::shape);
    [K: Data + Ord, V: Data] BTreeMap<K, V> => Shape::Map(K::shape, V::shape);
}

#[diagnostic::do_not_recommend]
impl<T: Data, const N: usize> Data for [T; N]
where
    Self: Serialize + DeserializeOwned,
{
    fn shape() -> Shape {
        Shape::Array(T::shape, N)
    }
}
