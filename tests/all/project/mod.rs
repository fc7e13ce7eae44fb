//! The repository itself: its modules and its manual.

mod imports;
mod manual;
