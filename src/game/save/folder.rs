//! The folder that holds the saves and the settings.

use std::{
    env,
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
    time::SystemTime,
};

use crate::{Recipe, export::rename, noise::Seed};

#[derive(Clone)]
pub(crate) struct SaveFolder(pub PathBuf);

/// A claim on a save, until it is dropped.
pub(super) struct Lock(Option<File>);

/// Another running game has the save.
pub(super) struct InUse;

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing the file is not enough while a process that was just forked holds a copy of it.
        _ = self.0.as_ref().map(File::unlock);
    }
}

impl SaveFolder {
    /// In the platform's data folder, unless `LANDLOOM_HOME` names another.
    pub fn of_user() -> Self {
        let named =
            env::var_os("LANDLOOM_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
        let folder = named.unwrap_or_else(|| dirs::data_dir().unwrap_or_default().join("landloom"));
        Self(std::path::absolute(&folder).unwrap_or(folder))
    }

    pub(super) fn settings(&self) -> PathBuf {
        self.0.join("settings.ron")
    }

    /// Every save, with the latest first.
    pub fn saves(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.0.join("saves")).into_iter().flatten().flatten();
        let mut saves: Vec<_> = entries
            .map(|entry| (entry.metadata().and_then(|about| about.modified()).ok(), entry.path()))
            .collect();
        saves.retain(|(_, path)| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
        });
        saves.sort_unstable();
        saves.into_iter().rev().map(|(_, path)| path).collect()
    }

    /// A name that no save has, nor will another game that is running choose.
    pub(super) fn new_slot(&self, recipe: &Recipe) -> PathBuf {
        let seed = name_of_seed(recipe);
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let tag = Seed(now.as_nanos() as u64).with(std::process::id().into());
        unused((0..).map(|attempt| {
            self.0.join(format!("saves/seed-{seed}-{:06x}.ron", tag.with(attempt).0 >> 40))
        }))
    }

    /// Claims a save for this game. The system lets go of the claim however the game ends.
    ///
    /// The lock is on a file of its own, as each save is a new file that is renamed over the last.
    pub(super) fn lock(&self, save: &Path) -> Result<Lock, InUse> {
        let real = save.canonicalize().unwrap_or_else(|_| save.into());
        let folder = self.0.join("locks");
        let path = folder.join(real.file_name().unwrap_or_default()).with_added_extension("lock");
        // Where files cannot be made or locked, the game goes on without.
        let file = fs::create_dir_all(folder)
            .and_then(|()| File::options().create(true).write(true).truncate(false).open(path))
            .ok();
        match file.as_ref().map(File::try_lock) {
            Some(Err(TryLockError::WouldBlock)) => Err(InUse),
            _ => Ok(Lock(file)),
        }
    }

    pub(super) fn holds(&self, save: &Path) -> bool {
        let real = |path: &Path| path.canonicalize().ok();
        real(save).is_some_and(|save| save.parent() == real(&self.0.join("saves")).as_deref())
    }
}

/// Renames a damaged file, so that it is neither read nor overwritten.
pub(super) fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let aside = unused((1..).map(|number| path.with_added_extension(format!("damaged-{number}"))));
    rename(path, &aside).map(|()| aside)
}

/// The seed as it was typed, with only what every system allows in a file's name.
fn name_of_seed(recipe: &Recipe) -> String {
    const MAX_CHARACTERS: usize = 32;
    let label = recipe.seed_label();
    let words: Vec<_> = label
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        recipe.seed.to_string()
    } else {
        words.join("-").chars().take(MAX_CHARACTERS).collect()
    }
}

fn unused(mut names: impl Iterator<Item = PathBuf>) -> PathBuf {
    names.find(|name| !name.exists()).unwrap_or_default()
}
