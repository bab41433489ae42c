//! From typed text to words.

pub(super) mod greek;
pub(super) mod header;
mod latex;
mod plain;
mod spelling;
mod token;
mod unicode;
pub(super) mod vocabulary;
pub(super) mod words;

pub(super) use plain::Plain;
