//! The two error types.

use std::fmt;

use super::Place;

/// One fault, with its place, its causes and a hint. Printing it gives a message like rustc's.
#[derive(Clone)]
pub struct Diagnostic(pub(super) Box<Parts>);

#[derive(Clone)]
pub(super) struct Parts {
    pub message: String,
    pub place: Option<Place>,
    pub label: Option<String>,
    pub notes: Vec<String>,
    pub hints: Vec<String>,
}

impl Diagnostic {
    /// A fault with this headline.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Parts {
            message: message.into(),
            place: None,
            label: None,
            notes: Vec::new(),
            hints: Vec::new(),
        }))
    }

    /// Adds a line of context.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Adds a line that says how to mend the fault.
    #[must_use]
    pub fn help(mut self, hint: impl Into<String>) -> Self {
        self.0.hints.push(hint.into());
        self
    }

    /// The headline, without the place and the notes.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    #[cfg(feature = "engine")]
    pub(crate) fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// An error's own message, with each of its sources as a note.
    pub(crate) fn from_error(error: &(dyn std::error::Error + 'static)) -> Self {
        if let Some(diagnostic) = error.downcast_ref::<Self>() {
            return diagnostic.clone();
        }
        std::iter::successors(error.source(), |cause| cause.source())
            .take(32)
            .fold(Self::new(error.to_string()), |diagnostic, cause| {
                diagnostic.note(format!("caused by: {cause}"))
            })
    }

    /// Sets the place, unless a more exact one is there already.
    #[must_use]
    pub(crate) fn at(mut self, place: impl Into<Option<Place>>) -> Self {
        self.0.place = self.0.place.take().or(place.into());
        self
    }

    /// Sets the place, whatever it was.
    #[cfg(feature = "engine")]
    #[must_use]
    pub(crate) fn moved_to(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Sets the words beside the caret.
    #[must_use]
    pub(crate) fn label(mut self, label: impl Into<String>) -> Self {
        self.0.label = Some(label.into());
        self
    }

    /// Suggests the candidate nearest to `name`, if one is near.
    #[must_use]
    pub(crate) fn suggest<S: AsRef<str>>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = S>,
    ) -> Self {
        match super::nearest(name, candidates) {
            Some(near) => self.help(format!("did you mean `{}`?", near.as_ref())),
            None => self,
        }
    }
}

/// Every independent fault that one check found.
#[derive(Clone, Default)]
pub struct Diagnostics {
    faults: Vec<Diagnostic>,
    seen: std::collections::BTreeSet<String>,
    left_out: usize,
}

impl Diagnostics {
    /// More faults than this are counted but not kept.
    const KEPT: usize = 200;

    /// The faults, in the order found.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.faults.iter()
    }

    /// How many faults [`iter`](Self::iter) gives.
    pub fn len(&self) -> usize {
        self.faults.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.faults.is_empty()
    }

    /// Adds a fault, unless the same one was found at the same place: a prefab that is placed a
    /// hundred times has its mistakes once.
    pub(crate) fn push(&mut self, fault: Diagnostic) {
        if self.faults.len() == Self::KEPT {
            self.left_out += 1;
            return;
        }
        let Parts {
            message,
            place,
            label,
            ..
        } = &*fault.0;
        if self.seen.insert(format!("{message}\0{place:?}\0{label:?}")) {
            self.faults.push(fault);
        }
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.left_out += other.left_out;
        other.faults.into_iter().for_each(|fault| self.push(fault));
    }

    pub(crate) fn into_result(self) -> Result<(), Self> {
        if self.is_empty() { Ok(()) } else { Err(self) }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(fault: Diagnostic) -> Self {
        let mut all = Self::default();
        all.push(fault);
        all
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, fault) in self.faults.iter().enumerate() {
            let gap = if index == 0 { "" } else { "\n\n" };
            write!(f, "{gap}{fault}")?;
        }
        if self.left_out > 0 {
            write!(f, "\n\nand up to {} more errors", self.left_out)?;
        }
        Ok(())
    }
}

// `unwrap` and `?` in `main` print `Debug`, and should show the readable form too.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{self}\n")
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{self}\n")
    }
}

impl std::error::Error for Diagnostic {}
impl std::error::Error for Diagnostics {}
