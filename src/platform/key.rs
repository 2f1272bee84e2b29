//! Keyboard keys, and their names in files.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::diagnostic::Diagnostic;

/// Hands every key's name to another macro, so that the list is written once.
macro_rules! with_key_names {
    ($then:ident) => {
        $then! {
            A B C D E F G H I J K L M N O P Q R S T U V W X Y Z
            Key0 Key1 Key2 Key3 Key4 Key5 Key6 Key7 Key8 Key9
            Space Enter Escape Tab Backspace Insert Delete
            Left Right Up Down PageUp PageDown Home End
            Apostrophe Comma Minus Period Slash Semicolon Equal
            LeftBracket Backslash RightBracket GraveAccent World1 World2
            CapsLock ScrollLock NumLock PrintScreen Pause Menu Back
            F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 F13
            F14 F15 F16 F17 F18 F19 F20 F21 F22 F23 F24 F25
            Kp0 Kp1 Kp2 Kp3 Kp4 Kp5 Kp6 Kp7 Kp8 Kp9
            KpDecimal KpDivide KpMultiply KpSubtract KpAdd KpEnter KpEqual
            LeftShift LeftControl LeftAlt LeftSuper RightShift RightControl RightAlt RightSuper
        }
    };
}
#[cfg(feature = "window")]
pub(crate) use with_key_names;

macro_rules! define_keys {
    ($($name:ident)*) => {
        /// A key on the keyboard. Digits are `Key0` to `Key9`, and keypad keys start with `Kp`.
        ///
        /// ```
        /// # use zenquad::Key;
        /// assert_eq!("Space".parse::<Key>().unwrap(), Key::Space);
        /// assert_eq!(Key::LeftShift.to_string(), "LeftShift");
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Key {
            $(#[doc = concat!("The `", stringify!($name), "` key.")] $name,)*
        }

        impl Key {
            /// Every key.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// Every key's name, in the order of `ALL`, which is that of `key as usize`.
            pub(crate) const NAMES: &[&str] = &[$(stringify!($name)),*];
        }
    };
}
with_key_names!(define_keys);

impl Key {
    /// The name that files use for it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Key {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        if let Some(&key) = Self::ALL.iter().find(|key| key.name() == name) {
            return Ok(key);
        }
        let lower = name.to_lowercase();
        let meant = match lower.trim_start_matches("arrow") {
            " " => "Space".to_owned(),
            "esc" => "Escape".to_owned(),
            "return" => "Enter".to_owned(),
            "ctrl" | "control" => "LeftControl".to_owned(),
            side @ ("shift" | "alt" | "super") => format!("Left{side}"),
            digit if digit.parse::<u8>().is_ok() => format!("Key{digit}"),
            other => other.to_owned(),
        };
        Err(Diagnostic::new(format!("there is no key named `{name}`")).suggest(&meant, Self::NAMES))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_goes_by_its_name() {
        for &key in Key::ALL {
            assert_eq!(key.name().parse::<Key>().unwrap(), key);
            assert_eq!(ron::to_string(&key).unwrap(), key.name());
        }
    }

    #[test]
    fn a_wrong_name_gets_the_right_one() {
        for (wrong, right) in [("Spcae", "Space"), ("1", "Key1"), ("ArrowUp", "Up")] {
            let fault = wrong.parse::<Key>().unwrap_err().to_string();
            assert!(fault.contains(&format!("mean `{right}`")), "{fault}");
        }
    }
}
