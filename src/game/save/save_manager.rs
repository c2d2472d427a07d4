//! Decides which file a game is read from and written to, so that no other is ever lost.

use std::{
    fs::{self, File},
    io::ErrorKind,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use super::{
    Save, SaveError, SaveFolder,
    folder::{InUse, SaveLock, set_aside},
};
use crate::{
    RecipeError,
    game::{Setup, settings::Settings},
    io::output::OutputFile,
    io::text,
    recipe::{
        file::{MAX_FILE_MIB, parse_ron, to_pretty_ron},
        fingerprint,
        outline::{Outline, is_truncated},
    },
};

const MAX_SETTINGS_MIB: u64 = 1;

/// Reads and writes the saves and settings of one running game.
pub(crate) struct SaveManager {
    pub(super) save_folder: SaveFolder,
    /// Warnings that have yet to be shown in the game.
    pub(super) problems: Vec<String>,
    /// This world's file, once it has one.
    slot: Option<Arc<Slot>>,
    /// Numbers each write, so that a slow one cannot overwrite a later one.
    writes_started: u64,
    /// What the settings file holds. `None` if it must be left alone.
    settings_on_disk: Arc<Mutex<Option<Settings>>>,
}

/// A save's file, which no other game writes to while this is held.
struct Slot {
    path: PathBuf,
    /// The number of the last write that reached it.
    last_written: Mutex<u64>,
    _lock: Option<SaveLock>,
}

impl SaveManager {
    pub fn new(save_folder: SaveFolder) -> Self {
        Self {
            save_folder,
            problems: Vec::new(),
            slot: None,
            writes_started: 0,
            settings_on_disk: Arc::default(),
        }
    }

    /// Opens the most recent save that is intact, as [`Self::resume`] does. Damaged ones are set aside on
    /// the way to it.
    pub fn resume_latest(&mut self) -> Result<Option<Save>, SaveError> {
        for path in self.save_folder.saves() {
            match self.resume(&path) {
                Err(SaveError::Unreadable { cause, .. }) if is_damaged(&path, &cause) => {
                    self.set_aside(&path, &cause)
                }
                Ok(None) => {}
                other => return other,
            }
        }
        Ok(None)
    }

    /// Opens a save, and takes its file for later writes. Returns `None` if the file is a plain recipe.
    ///
    /// A save from another folder, or one that another game has open, is continued in a new file and not
    /// changed.
    pub fn resume(&mut self, path: &Path) -> Result<Option<Save>, SaveError> {
        // Locked before it is read, so that no other game writes it in between.
        let lock = self.save_folder.contains(path).then(|| self.save_folder.lock(path));
        let save =
            Save::open(path).map_err(|cause| SaveError::Unreadable { path: path.into(), cause })?;
        match lock.filter(|_| save.is_some()) {
            Some(Ok(lock)) => self.slot = Some(Slot::new(path.into(), Some(lock))),
            Some(Err(InUse)) => self.warn(format!(
                "Another game has {} open, so this one goes on in a save of its own.",
                path.display()
            )),
            None => {}
        }
        Ok(save)
    }

    /// Fills in `setup` from a save. If one of its heightmaps has changed, the game goes on in a new file.
    pub fn restore(&mut self, save: Save, setup: Setup) -> Result<Setup, RecipeError> {
        let saved = save.heightmaps.clone();
        let setup = save.into_setup(setup)?;
        for file in fingerprint::changed_files(&saved, &setup.world.fingerprints()) {
            self.leave_slot();
            self.warn(format!(
                "{file} has changed since this game was saved. The old save is kept, and this land gets a new one."
            ));
        }
        Ok(setup)
    }

    /// Reads the settings file, or else gives the defaults. A damaged file is set aside. One that cannot be
    /// read for another reason is left, and never written.
    pub fn read_settings(&mut self) -> Settings {
        let path = self.save_folder.settings_path();
        let read = || -> Result<Settings, RecipeError> {
            let ron = text::read(File::open(&path)?, MAX_SETTINGS_MIB)?;
            parse_ron(&ron, &Outline::scan(&ron)?)
        };
        let settings = match read() {
            Ok(settings) => Some(settings.upgraded().clamped()),
            Err(cause) => {
                if is_damaged(&path, &cause) {
                    self.set_aside(&path, &cause);
                } else if path.exists() {
                    self.warn(format!(
                        "{}: {cause}. It is left as it is, so no setting is saved.",
                        path.display()
                    ));
                }
                (!path.exists()).then(Settings::default)
            }
        };
        self.settings_on_disk = Arc::new(Mutex::new(settings.clone()));
        settings.unwrap_or_default()
    }

    /// The file that this game is saved to, once it has one.
    pub(super) fn slot_path(&self) -> Option<PathBuf> {
        self.slot.as_ref().map(|slot| slot.path.clone())
    }

    /// Lets go of the current file, so that the next save goes to a new one.
    pub(super) fn leave_slot(&mut self) {
        self.slot = None;
    }

    /// Takes over the file and the warnings of another manager, which has opened a game in the background.
    pub(super) fn take_over(&mut self, other: Self) {
        self.slot = other.slot;
        self.problems.extend(other.problems);
    }

    /// Returns a closure that writes the save and any changed settings, on any thread. If a later one has
    /// already run, it writes nothing.
    pub(super) fn write_job(
        &mut self,
        save: Save,
        settings: &Settings,
    ) -> impl FnOnce() -> Result<(), SaveError> + use<> {
        let new_slot = || {
            let path = self.save_folder.new_save_path(&save.recipe);
            Slot::new(path.clone(), self.save_folder.lock(&path).ok())
        };
        let slot = self.slot.get_or_insert_with(new_slot).clone();
        self.writes_started += 1;
        let number = self.writes_started;
        let settings_path = self.save_folder.settings_path();
        let settings_on_disk = self.settings_on_disk.clone();
        let settings = settings.clone();
        move || {
            let mut last_written = slot.last_written.lock().unwrap_or_else(PoisonError::into_inner);
            if *last_written > number {
                return Ok(());
            }
            write_file(&slot.path, &save.to_ron()?)?;
            *last_written = number;
            // Settings are written only if this game has changed them,
            // so as not to undo what another game has set.
            let mut on_disk = settings_on_disk.lock().unwrap_or_else(PoisonError::into_inner);
            if on_disk.as_ref().is_some_and(|on_disk| *on_disk != settings) {
                write_file(&settings_path, &to_pretty_ron(&settings))?;
                *on_disk = Some(settings);
            }
            Ok(())
        }
    }

    /// Renames a damaged file out of the way, and warns the player.
    fn set_aside(&mut self, path: &Path, cause: &RecipeError) {
        self.warn(match set_aside(path) {
            Ok(aside) => format!("A damaged file was set aside as {} ({cause})", aside.display()),
            Err(error) => {
                format!("{} is damaged ({cause}), and cannot be set aside: {error}", path.display())
            }
        });
    }

    /// Prints a warning, and queues it to be shown in the game.
    fn warn(&mut self, problem: String) {
        eprintln!("warning: {problem}");
        self.problems.push(problem);
    }
}

impl Slot {
    fn new(path: PathBuf, lock: Option<SaveLock>) -> Arc<Self> {
        Arc::new(Self { path, last_written: Mutex::new(0), _lock: lock })
    }
}

/// Whether a file that would not open is cut short, or is not text at all.
///
/// Any other may be sound: it may be from a later version, too large, or closed to us by the system.
fn is_damaged(path: &Path, cause: &RecipeError) -> bool {
    if matches!(cause, RecipeError::Newer(_)) {
        return false;
    }
    match File::open(path).and_then(|file| text::read(file, MAX_FILE_MIB)) {
        Ok(ron) => is_truncated(&ron),
        Err(error) => error.kind() == ErrorKind::InvalidData,
    }
}

/// Replaces a file with `text` in one step, making its folder if need be.
fn write_file(path: &Path, text: &str) -> Result<(), SaveError> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)
        .map_err(|cause| SaveError::NoFolder { path: folder.into(), cause })?;
    Ok(OutputFile::new(path)?.write_text(text)?)
}
