//! Saved games and the settings file.
//!
//! `file` is a save's format, `folder` is where saves lie, `save_manager` chooses the file to read or
//! write, and `autosave` decides when.

mod autosave;
mod file;
mod folder;
mod save_manager;
#[cfg(test)]
mod tests;

pub(super) use autosave::add_autosave;
pub(crate) use autosave::{FinalSave, OnFinalSave};
pub(crate) use file::{Save, SaveError};
pub(crate) use folder::SaveFolder;
pub(crate) use save_manager::SaveManager;
