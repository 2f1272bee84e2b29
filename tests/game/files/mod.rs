//! Files as they were frozen, as editors save them, and as they are damaged.

mod encodings;
mod frozen;
mod harbour;
mod properties;
mod readers;
