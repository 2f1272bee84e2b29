//! The platform's types that files can hold.

use crate::document::Data;
use crate::document::private::Shape;
use crate::platform::{Color, GamepadAxis, GamepadButton, Key, PointerButton, Rect, TextAlign};

macro_rules! plain {
    ($($type:ty => $name:literal,)*) => {$(
        impl Data for $type {
            fn shape() -> Shape {
                Shape::Plain($name)
            }
        }
    )*};
}

plain! {
    Color => "colour",
    GamepadAxis => "gamepad axis",
    GamepadButton => "gamepad button",
    Key => "key",
    PointerButton => "pointer button",
    Rect => "(x: .., y: .., width: .., height: ..)",
    TextAlign => "Left, Center or Right",
}
