//! Saves the game and the settings: every so often, and on the way out.

mod autosave;
mod file;
mod folder;
mod save_manager;
#[cfg(test)]
mod tests;

pub(super) use autosave::keep;
pub(crate) use autosave::{Departure, OnDeparture};
pub(crate) use file::{Save, SaveError};
pub(crate) use folder::SaveFolder;
pub(crate) use save_manager::SaveManager;
