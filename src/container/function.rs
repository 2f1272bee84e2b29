//! Functions whose parameters are their dependencies.

use super::dependency::Dependency;
use super::request::Request;
use super::scope::Scope;
use super::vertex::Member;
use crate::diagnostic::Diagnostic;

/// A function or closure with up to twelve parameters, each a [`Dependency`].
#[diagnostic::on_unimplemented(
    message = "this is not a function whose parameters can be injected",
    note = "it may have up to twelve parameters, and a closure must state their types"
)]
pub trait InjectFn<Parameters>: 'static {
    /// What it returns.
    type Output;
    #[doc(hidden)]
    fn call(&self, parameters: Parameters) -> Self::Output;
}

/// A function or closure that takes a `&T`, then up to twelve parameters, each a [`Dependency`].
#[diagnostic::on_unimplemented(
    message = "this is not a method of `{T}` whose parameters can be injected",
    note = "it takes `&{T}` first and returns nothing, and a closure must state its parameters' types"
)]
pub trait InjectMethod<T: ?Sized, Parameters>: 'static {
    #[doc(hidden)]
    fn call(&self, this: &T, parameters: Parameters);
}

macro_rules! arity {
    ($($index:tt $type:ident)*) => {
        impl<Function: Fn($($type),*) -> Out + 'static, Out, $($type),*> InjectFn<($($type,)*)> for Function {
            type Output = Out;

            #[inline]
            fn call(&self, _parameters: ($($type,)*)) -> Out {
                self($(_parameters.$index),*)
            }
        }

        impl<T: ?Sized, Method: Fn(&T, $($type),*) + 'static, $($type),*> InjectMethod<T, ($($type,)*)> for Method {
            fn call(&self, this: &T, _parameters: ($($type,)*)) {
                self(this, $(_parameters.$index),*)
            }
        }

        impl<$($type: Dependency),*> Dependency for ($($type,)*) {
            type Plan = ($($type::Plan,)*);

            fn plan(_request: &mut Request) -> Option<Self::Plan> {
                // Ask for them all first, so that each missing one is reported.
                let _plans = ($(
                    _request.under(|terms| terms.member = Member::Parameter($index + 1), $type::plan),
                )*);
                Some(($(_plans.$index?,)*))
            }

            #[inline]
            fn get(_plan: &Self::Plan, _scope: &Scope) -> Result<Self, Diagnostic> {
                Ok(($($type::get(&_plan.$index, _scope)?,)*))
            }
        }
    };
}

arity!();
arity!(0 A);
arity!(0 A 1 B);
arity!(0 A 1 B 2 C);
arity!(0 A 1 B 2 C 3 D);
arity!(0 A 1 B 2 C 3 D 4 E);
arity!(0 A 1 B 2 C 3 D 4 E 5 F);
arity!(0 A 1 B 2 C 3 D 4 E 5 F 6 G);
arity!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H);
arity!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I);
arity!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J);
arity!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K);
arity!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L);
