//! A report in a designer's words: as text, and as a page.

pub mod findings;
mod movement;
pub mod page;
mod redundancy;
mod scene;
pub mod text;
pub mod words;
