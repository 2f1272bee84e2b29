//! Factories, pools and what they cost.

mod check;
mod factories;
mod memory;
mod model;
mod pools;
