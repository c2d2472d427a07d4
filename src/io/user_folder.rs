//! Finds the user's folder of saves and settings, and the saves in it.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

/// `landloom` in the platform's data folder, unless `LANDLOOM_HOME` names another.
pub(crate) fn locate() -> PathBuf {
    let chosen =
        env::var_os("LANDLOOM_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = chosen.unwrap_or_else(|| dirs::data_dir().unwrap_or_default().join("landloom"));
    std::path::absolute(&folder).unwrap_or(folder)
}

/// The path of every save in a user's folder, the most recently written first.
pub(crate) fn saves_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder.join("saves")).into_iter().flatten().flatten();
    let mut saves: Vec<_> = entries
        .map(|entry| (entry.metadata().and_then(|metadata| metadata.modified()).ok(), entry.path()))
        .collect();
    saves.retain(|(_, path)| {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
    });
    saves.sort_unstable();
    saves.into_iter().rev().map(|(_, path)| path).collect()
}
