//! What the save slots told a game, kept in a recording and told again.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::diagnostic::Diagnostic;
use crate::platform::{MemoryStorage, Storage};

/// The outcome of one call. The first field is the slot, which is empty for a listing.
#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Answer {
    Read(String, String),
    /// A save that is not UTF-8.
    ReadBytes(String, Vec<u8>),
    Empty(String),
    Listed(Vec<String>),
    /// Written or deleted.
    Changed(String),
    /// With the message and its notes.
    Failed(String, String, Vec<String>),
}

/// Slots that note each answer that they give.
pub(super) struct Noting {
    pub slots: Rc<dyn Storage>,
    pub answers: Rc<RefCell<Vec<Answer>>>,
}

impl Noting {
    fn note<T>(
        &self,
        slot: &str,
        result: Result<T, Diagnostic>,
        answer: impl FnOnce(String, &T) -> Answer,
    ) -> Result<T, Diagnostic> {
        self.answers.borrow_mut().push(match &result {
            Ok(value) => answer(slot.into(), value),
            Err(fault) => Answer::Failed(slot.into(), fault.message().into(), fault.notes().into()),
        });
        result
    }
}

impl Storage for Noting {
    fn read(&self, slot: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
        self.note(slot, self.slots.read(slot), |slot, bytes| {
            match bytes.clone().map(String::from_utf8) {
                Some(Ok(text)) => Answer::Read(slot, text),
                Some(Err(other)) => Answer::ReadBytes(slot, other.into_bytes()),
                None => Answer::Empty(slot),
            }
        })
    }

    fn write(&self, slot: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
        let result = self.slots.write(slot, bytes);
        self.note(slot, result, |slot, ()| Answer::Changed(slot))
    }

    fn list(&self) -> Result<Vec<String>, Diagnostic> {
        let result = self.slots.list();
        self.note("", result, |_, slots| Answer::Listed(slots.clone()))
    }

    fn delete(&self, slot: &str) -> Result<(), Diagnostic> {
        let result = self.slots.delete(slot);
        self.note(slot, result, |slot, ()| Answer::Changed(slot))
    }
}

/// Slots that give recorded answers in order. A game that asks something else, as it may after a
/// change to its code, is answered from memory.
pub(super) struct Repeating {
    pub answers: RefCell<VecDeque<Answer>>,
    pub memory: MemoryStorage,
}

impl Repeating {
    /// The next answer, if it is a failure of this slot or `fits` makes something of it.
    fn next<T>(
        &self,
        slot: &str,
        fits: impl FnOnce(&Answer) -> Option<T>,
    ) -> Result<Option<T>, Diagnostic> {
        let mut answers = self.answers.borrow_mut();
        let next = match answers.front() {
            Some(Answer::Failed(name, message, notes)) if name == slot => {
                let fault = Diagnostic::new(message);
                Err(notes.iter().fold(fault, Diagnostic::note))
            }
            front => Ok(front.and_then(fits)),
        };
        if !matches!(next, Ok(None)) {
            answers.pop_front();
        }
        next
    }

    fn change(&self, slot: &str) -> Result<(), Diagnostic> {
        let fits = |answer: &_| matches!(answer, Answer::Changed(name) if name == slot);
        self.next(slot, |answer| fits(answer).then_some(()))
            .map(drop)
    }
}

impl Storage for Repeating {
    fn read(&self, slot: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
        let recorded = self.next(slot, |answer| match answer {
            Answer::Read(name, text) if name == slot => Some(Some(text.clone().into_bytes())),
            Answer::ReadBytes(name, bytes) if name == slot => Some(Some(bytes.clone())),
            Answer::Empty(name) if name == slot => Some(None),
            _ => None,
        })?;
        match recorded {
            Some(Some(bytes)) => self.memory.write(slot, &bytes)?,
            Some(None) => self.memory.delete(slot)?,
            None => {}
        }
        self.memory.read(slot)
    }

    fn write(&self, slot: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
        self.change(slot)?;
        self.memory.write(slot, bytes)
    }

    fn list(&self) -> Result<Vec<String>, Diagnostic> {
        let recorded = self.next("", |answer| match answer {
            Answer::Listed(slots) => Some(slots.clone()),
            _ => None,
        })?;
        recorded.map_or_else(|| self.memory.list(), Ok)
    }

    fn delete(&self, slot: &str) -> Result<(), Diagnostic> {
        self.change(slot)?;
        self.memory.delete(slot)
    }
}
