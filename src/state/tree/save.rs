//! Saves as text.

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use super::StateTree;
use crate::diagnostic::{Diagnostic, Source};
use crate::state::StatePart;
use crate::state::format::{Text, Value};
use crate::state::node::{Node, View};
use crate::state::transaction::atomically;

/// The version of the envelope around the game's state.
const FORMAT: u32 = 1;
const FIELDS: [&str; 3] = ["format", "version", "state"];

type Migration = Rc<dyn Fn(Text) -> Result<Value, Diagnostic>>;

/// The game's own version of its saves, and the way there from older ones.
///
/// New fields and renamed ones need no new version.
///
/// ```
/// use zenquad::{Property, SaveFormat, State};
///
/// #[derive(State, Default)]
/// struct First { gold: Property<u32> }
///
/// #[derive(State, Default)]
/// struct Game { pennies: Property<u32> }
///
/// let format = SaveFormat::new(2)
///     .migrate(1, |old: First| Game { pennies: Property::new(old.gold.get() * 100) });
/// ```
#[derive(Clone)]
pub struct SaveFormat {
    version: u32,
    migrations: BTreeMap<u32, Migration>,
}

impl SaveFormat {
    /// Writes saves as `version`, and refuses newer ones. The default is 1.
    pub fn new(version: u32) -> Self {
        Self {
            version,
            migrations: BTreeMap::new(),
        }
    }

    /// Turns a save of version `from`, or an older one, into one of the next version. Each of `Old`
    /// and `New` is a state struct or a plain struct.
    ///
    /// # Panics
    /// If `from` is not older than the format's version, or has a migration already.
    #[must_use]
    #[track_caller]
    pub fn migrate<Old: StatePart, New: StatePart>(
        mut self,
        from: u32,
        convert: impl Fn(Old) -> New + 'static,
    ) -> Self {
        let version = self.version;
        assert!(
            from < version,
            "a migration from version {from} needs a later version than {version} to lead to"
        );
        let migration = Rc::new(move |text: Text| {
            let old = Old::from_text(text)?;
            old.wire(None);
            convert(old).to_node().value(View::Saved, 1)
        });
        let earlier = self.migrations.insert(from, migration);
        assert!(earlier.is_none(), "version {from} has two migrations");
        self
    }
}

impl Default for SaveFormat {
    fn default() -> Self {
        Self::new(1)
    }
}

impl fmt::Debug for SaveFormat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("SaveFormat")
            .field("version", &self.version)
            .field("migrations", &self.migrations.keys())
            .finish()
    }
}

impl StateTree {
    /// Sets the version that saves carry, and the migrations that loading uses.
    #[must_use]
    pub fn save_format(mut self, format: SaveFormat) -> Self {
        self.format = format;
        self
    }

    /// The state as a save, in RON.
    ///
    /// # Errors
    /// If a value cannot be written, or could not be loaded again.
    pub fn to_save(&self) -> Result<String, Diagnostic> {
        let fields = FIELDS.into_iter().zip([
            Value::Int(FORMAT.into()),
            Value::Int(self.format.version.into()),
            self.game.value(View::Saved, 1)?,
        ]);
        let save = format!("Save{}\n", Value::Struct(fields.collect()).to_pretty_ron());
        // Better to fail now than to overwrite a good save with one that will not open.
        let source = Source::new("the new save", save);
        let read_back = open(&source).and_then(|(_, state)| self.parse(state));
        read_back.map_err(|fault| {
            fault.note("the state was not saved, because it would not load again")
        })?;
        Ok(source.text.clone())
    }

    /// Takes the state from a save, in one transaction that notifies for what differs. A field that
    /// the save lacks takes its default, and a skipped field keeps its value.
    ///
    /// # Errors
    /// If the save is damaged, is newer than the game, or has a field that the state lacks. The
    /// state is then untouched.
    pub fn load(&self, save: &str) -> Result<(), Diagnostic> {
        let save = save.strip_prefix('\u{feff}').unwrap_or(save);
        self.load_source(&Source::new("save", save.replace("\r\n", "\n")))
    }

    /// [`load`](Self::load), with errors that point into a named file.
    pub(crate) fn load_source(&self, source: &Arc<Source>) -> Result<(), Diagnostic> {
        let (version_text, state) = open(source)?;
        let (version, current) = (version_text.parse::<u32>()?, self.format.version);
        if version > current {
            return Err(version_text
                .error("this save is from a newer version of the game")
                .label(format!("this game reads saves up to version {current}")));
        }
        let mut migrated = None;
        for (from, migration) in self.format.migrations.range(version..) {
            let value = migration(migrated.as_ref().map_or(Ok(state), Text::whole)?)?;
            let name = format!("{} (migrated to version {})", source.path, from + 1);
            migrated = Some(Source::new(name, value.to_pretty_ron()));
        }
        let loaded = self.parse(migrated.as_ref().map_or(Ok(state), Text::whole)?)?;
        atomically(|| self.game.assign(&loaded));
        Ok(())
    }

    /// Gives every saved field its default, in one transaction, as loading an empty save would.
    pub fn reset(&self) {
        let defaults = (self.fresh)();
        atomically(|| self.game.assign(&defaults));
    }

    fn parse(&self, state: Text) -> Result<Node, Diagnostic> {
        let fresh = (self.fresh)();
        fresh.read(state).map(|()| fresh)
    }
}

/// The game's version and the state in a save.
fn open(source: &Arc<Source>) -> Result<(Text<'_>, Text<'_>), Diagnostic> {
    let save = Text::whole(source)?;
    if save.head() != Some("Save") {
        return Err(save.error("this is not a save").label("expected `Save(`"));
    }
    let pairs = save.pairs('(')?;
    let field = |name| {
        let pair = pairs.iter().find(|(key, _)| key.as_str() == name);
        pair.map(|(_, value)| *value)
            .ok_or_else(|| save.error(format!("this save has no `{name}`")))
    };
    // A newer format may have fields that this one does not know, so its number comes first.
    let format = field("format")?;
    match format.parse::<u32>()? {
        FORMAT => {}
        0 => return Err(format.error("there is no save format 0")),
        _ => {
            let fault = format.error("this save is in a newer format");
            return Err(fault.label(format!("this game reads formats up to {FORMAT}")));
        }
    }
    if let Some((key, _)) = pairs
        .iter()
        .find(|(key, _)| !FIELDS.contains(&key.as_str()))
    {
        return Err(key.unknown_field(FIELDS));
    }
    Ok((field("version")?, field("state")?))
}
