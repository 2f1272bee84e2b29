//! Settings that name a node or a file, and that a check can therefore follow.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};
use serde::{Serialize, Serializer};

use super::{Data, Origin, Shape};
use crate::diagnostic::Place;

/// A node reference or a path that was read from a file.
#[derive(Clone, Debug)]
pub(crate) struct Mention {
    pub kind: MentionKind,
    pub text: Rc<str>,
    pub origin: Origin,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum MentionKind {
    Node,
    Prefab,
    Scene,
    Data,
    Image,
    Font,
    Sound,
}

impl MentionKind {
    pub(super) const ALL: [Self; 7] = [
        Self::Node,
        Self::Prefab,
        Self::Scene,
        Self::Data,
        Self::Image,
        Self::Font,
        Self::Sound,
    ];

    /// What the visitor says that it expects, by which our own reader knows it. A marked newtype
    /// would do that too, but `ron` would then want brackets around the string.
    pub(super) fn expecting(self) -> &'static str {
        match self {
            Self::Node => "a node reference in quotes",
            Self::Prefab => "a prefab's path in quotes",
            Self::Scene => "a scene's path in quotes",
            Self::Data => "a data file's path in quotes",
            Self::Image => "an image's path in quotes",
            Self::Font => "a font's path in quotes",
            Self::Sound => "a sound's path in quotes",
        }
    }
}

/// Compares as its text alone.
#[derive(Clone)]
struct Text {
    text: Rc<str>,
    mention: Option<usize>,
}

impl Text {
    fn new(kind: MentionKind, text: &str, mention: Option<usize>) -> Self {
        let text = match kind {
            MentionKind::Node => text.into(),
            _ => text.replace('\\', "/").into(),
        };
        Self { text, mention }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Text {}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Text {
    fn cmp(&self, other: &Self) -> Ordering {
        self.text.cmp(&other.text)
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.text.fmt(f)
    }
}

struct TextVisitor(MentionKind);

impl<'de> Visitor<'de> for TextVisitor {
    type Value = Text;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0.expecting())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Text, E> {
        Ok(Text::new(self.0, text, None))
    }

    /// Our own reader gives one entry: the text, and the index of its mention.
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Text, A::Error> {
        match map.next_entry::<String, usize>()? {
            Some((text, mention)) => Ok(Text::new(self.0, &text, Some(mention))),
            None => Err(de::Error::invalid_type(de::Unexpected::Map, &self)),
        }
    }
}

macro_rules! mentions {
    ($($(#[$docs:meta])* $name:ident: $kind:ident, $shape:literal;)*) => {$(
        $(#[$docs])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(Text);

        impl $name {
            /// The text, without quotes.
            pub fn as_str(&self) -> &str {
                &self.0.text
            }

            /// Its index among the mentions of the read that made it.
            #[allow(dead_code, reason = "an asset's path is only ever checked from the list")]
            pub(crate) fn mention(&self) -> Option<usize> {
                self.0.mention
            }
        }

        impl From<&str> for $name {
            fn from(text: &str) -> Self {
                Self(Text::new(MentionKind::$kind, text, None))
            }
        }

        impl From<String> for $name {
            fn from(text: String) -> Self {
                text.as_str().into()
            }
        }

        impl From<&Self> for $name {
            fn from(other: &Self) -> Self {
                other.clone()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.as_str())
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_str(TextVisitor(MentionKind::$kind)).map(Self)
            }
        }

        impl Data for $name {
            fn shape() -> Shape {
                Shape::Plain($shape)
            }
        }
    )*};
}

mentions! {
    /// Names a node: `"Count"` for a name that is unique in its file, or a path such as
    /// `"Canvas/Count"`. As a setting, it is checked against the file that it is written in.
    NodeRef: Node, "node reference";
    /// The path of a prefab, from the game's root. As a setting, it is checked with its file.
    PrefabPath: Prefab, "prefab path";
    /// The path of a scene, from the game's root. As a setting, it is checked with its file.
    ScenePath: Scene, "scene path";
    /// The path of a RON data file, from the game's root. As a setting, it is checked with its
    /// file.
    DataPath: Data, "data path";
    /// The path of an image, from the game's root. As a setting, it is checked with its file.
    ImagePath: Image, "image path";
    /// The path of a font, from the game's root. As a setting, it is checked with its file.
    FontPath: Font, "font path";
    /// The path of a sound, from the game's root. As a setting, it is checked with its file.
    SoundPath: Sound, "sound path";
}
