//! One file for each format that a document can be written in.

pub mod html;
mod markdown;
mod svg;
mod text;
#[cfg(feature = "word")]
mod word;
