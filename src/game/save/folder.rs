//! The folder that holds the saves and the settings.

use std::{
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
    time::SystemTime,
};

use crate::{
    Recipe,
    game::discovery::Discovery,
    io::{output::rename, user_folder},
    noise::Seed,
};

/// The folder that holds `settings.ron`, `saves/`, `pictures/` and `locks/`.
#[derive(Clone)]
pub(crate) struct SaveFolder(pub PathBuf);

/// A file lock that keeps other running games off a save, until it is dropped.
pub(super) struct SaveLock(Option<File>);

/// Another running game has the save.
pub(super) struct InUse;

impl Drop for SaveLock {
    fn drop(&mut self) {
        // Closing the file is not enough while a process that was just forked holds a copy of it.
        _ = self.0.as_ref().map(File::unlock);
    }
}

impl SaveFolder {
    pub fn of_user() -> Self {
        Self(user_folder::locate())
    }

    pub(super) fn settings_path(&self) -> PathBuf {
        self.0.join("settings.ron")
    }

    /// The path of every save, the most recently written first.
    pub fn saves(&self) -> Vec<PathBuf> {
        user_folder::saves_in(&self.0)
    }

    /// The picture of the view that the list of saves shows for one.
    pub fn picture_of_save(&self, save: &Path) -> PathBuf {
        self.0.join("pictures").join(save.file_name().unwrap_or_default()).with_extension("jpg")
    }

    /// The journal's picture of something in the world of a seed. Saves of that world share it.
    pub fn picture_of_discovery(&self, seed: Seed, discovery: &Discovery) -> PathBuf {
        let (x, z) = discovery.at;
        let hash = seed.named(&discovery.name).with(x as i64).with(z as i64);
        self.0.join(format!("pictures/{:016x}.jpg", hash.0))
    }

    /// A path for a new save, named for the seed. No save has it, nor will another running game choose it.
    pub(super) fn new_save_path(&self, recipe: &Recipe) -> PathBuf {
        let seed = seed_for_file_name(recipe);
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let tag = Seed(now.as_nanos() as u64).with(std::process::id().into());
        first_unused((0..).map(|attempt| {
            self.0.join(format!("saves/seed-{seed}-{:06x}.ron", tag.with(attempt).0 >> 40))
        }))
    }

    /// Locks a save for this game. The system releases the lock however the game ends.
    ///
    /// The lock is on a file of its own, as each save is a new file that is renamed over the last.
    pub(super) fn lock(&self, save: &Path) -> Result<SaveLock, InUse> {
        let canonical = save.canonicalize().unwrap_or_else(|_| save.into());
        let folder = self.0.join("locks");
        let path =
            folder.join(canonical.file_name().unwrap_or_default()).with_added_extension("lock");
        // Where files cannot be made or locked, the game goes on without.
        let file = fs::create_dir_all(folder)
            .and_then(|()| File::options().create(true).write(true).truncate(false).open(path))
            .ok();
        match file.as_ref().map(File::try_lock) {
            Some(Err(TryLockError::WouldBlock)) => Err(InUse),
            _ => Ok(SaveLock(file)),
        }
    }

    /// Whether a file lies in this folder's `saves/`, once links are followed.
    pub(super) fn contains(&self, save: &Path) -> bool {
        let canonical = |path: &Path| path.canonicalize().ok();
        canonical(save)
            .is_some_and(|save| save.parent() == canonical(&self.0.join("saves")).as_deref())
    }
}

/// Renames a damaged file to `NAME.damaged-N`, so that it is neither read nor overwritten. Returns that path.
pub(super) fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let aside =
        first_unused((1..).map(|number| path.with_added_extension(format!("damaged-{number}"))));
    rename(path, &aside).map(|()| aside)
}

/// The seed as it was typed, with only what every system allows in a file's name.
fn seed_for_file_name(recipe: &Recipe) -> String {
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

/// The first of the paths at which no file exists.
fn first_unused(mut names: impl Iterator<Item = PathBuf>) -> PathBuf {
    names.find(|name| !name.exists()).unwrap_or_default()
}
