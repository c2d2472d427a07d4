//! Saved games and the settings file.
//!
//! `file` is a save's format, `folder` is where saves lie, `save_manager` chooses the file to read or
//! write, and `autosave` decides when. `opening` puts another game in the running one's place.

mod autosave;
mod file;
mod folder;
mod opening;
mod save_manager;
#[cfg(test)]
mod tests;

pub(crate) use autosave::{FinalSave, OnFinalSave};
pub(super) use autosave::{SaveLocation, add_autosave};
pub(crate) use file::{Save, SaveError};
pub(crate) use folder::SaveFolder;
pub(super) use opening::{OpenGame, OpeningFailed, open_game};
pub(crate) use save_manager::SaveManager;
