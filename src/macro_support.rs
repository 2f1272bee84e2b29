//! Macros that derived code calls.

/// Keeps derived code that needs the engine out of a build without it.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "engine")]
macro_rules! __engine_only {
    ($($item:tt)*) => { $($item)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "engine"))]
macro_rules! __engine_only {
    ($($item:tt)*) => {};
}

/// Lets a file give a `#[data]` type as an `argument`.
#[doc(hidden)]
#[macro_export]
macro_rules! __register_data {
    ($name:ident) => {
        #[allow(unexpected_cfgs)]
        const _: () = {
            $crate::__private::inventory::submit! {
                $crate::__private::engine::SceneType {
                    name: ::core::stringify!($name),
                    former: &[],
                    module: ::core::module_path!(),
                    doc: "",
                    settings: ::std::vec::Vec::new,
                    kind: $crate::__private::engine::TypeKind::argument::<$name>(),
                }
            }
        };
    };
}
