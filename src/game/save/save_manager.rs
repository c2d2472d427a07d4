//! Decides which file a game is read from and written to, so that no other is ever lost.

use std::{
    fs::{self, File},
    io::ErrorKind,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use super::{
    Save, SaveError, SaveFolder,
    folder::{InUse, Lock, set_aside},
};
use crate::{
    RecipeError,
    export::OutputFile,
    game::{Setup, settings::Settings},
    io::text,
    recipe::{
        file::{MAX_FILE_MIB, parse, pretty},
        fingerprint,
        outline::{Outline, is_cut_short},
    },
};

pub(crate) struct SaveManager {
    pub shelf: SaveFolder,
    /// What the player has yet to be told.
    pub(super) problems: Vec<String>,
    /// This world's file, once it has one.
    slot: Option<Arc<Slot>>,
    saves_begun: u64,
    /// What the settings file holds. `None` if it must be left alone.
    settings: Arc<Mutex<Option<Settings>>>,
}

/// A save's file, which no other game writes to while this is held.
struct Slot {
    path: PathBuf,
    /// The number of the last save that reached it.
    latest: Mutex<u64>,
    _lock: Option<Lock>,
}

impl SaveManager {
    pub fn new(shelf: SaveFolder) -> Self {
        Self { shelf, problems: Vec::new(), slot: None, saves_begun: 0, settings: Arc::default() }
    }

    /// The latest save that is whole. Damaged ones are set aside on the way to it.
    pub fn resume_latest(&mut self) -> Result<Option<Save>, SaveError> {
        for path in self.shelf.saves() {
            match self.resume(&path) {
                Err(SaveError::Unread { cause, .. }) if is_damaged(&path, &cause) => {
                    self.set_aside(&path, &cause)
                }
                Ok(None) => {}
                other => return other,
            }
        }
        Ok(None)
    }

    /// Gives `None` for a file that is a plain recipe. A save from another folder, or one that another
    /// game has open, is continued in a new file and not changed.
    pub fn resume(&mut self, path: &Path) -> Result<Option<Save>, SaveError> {
        // Locked before it is read, so that no other game writes it in between.
        let lock = self.shelf.holds(path).then(|| self.shelf.lock(path));
        let save =
            Save::open(path).map_err(|cause| SaveError::Unread { path: path.into(), cause })?;
        match lock.filter(|_| save.is_some()) {
            Some(Ok(lock)) => self.slot = Some(Slot::new(path.into(), Some(lock))),
            Some(Err(InUse)) => self.tell(format!(
                "Another game has {} open, so this one goes on in a save of its own.",
                path.display()
            )),
            None => {}
        }
        Ok(save)
    }

    /// Sets a game up from a save. If its land is no longer the same, the save is not written over.
    pub fn restore(&mut self, save: Save, setup: Setup) -> Result<Setup, RecipeError> {
        let saved = save.heightmaps.clone();
        let setup = save.resumed(setup)?;
        for file in fingerprint::changed(&saved, setup.world.fingerprints()) {
            self.leave_slot();
            self.tell(format!(
                "{file} has changed since this game was saved. The old save is kept, and this land gets a new one."
            ));
        }
        Ok(setup)
    }

    pub fn read_settings(&mut self) -> Settings {
        let path = self.shelf.settings();
        let read = || -> Result<Settings, RecipeError> {
            let ron = text::read(File::open(&path)?, 1)?;
            parse(&ron, &Outline::of(&ron)?)
        };
        let settings = match read() {
            Ok(settings) => Some(settings.within_limits()),
            Err(cause) => {
                if is_damaged(&path, &cause) {
                    self.set_aside(&path, &cause);
                } else if path.exists() {
                    self.tell(format!(
                        "{}: {cause}. It is left as it is, so no setting is saved.",
                        path.display()
                    ));
                }
                (!path.exists()).then(Settings::default)
            }
        };
        self.settings = Arc::new(Mutex::new(settings.clone()));
        settings.unwrap_or_default()
    }

    pub(super) fn slot(&self) -> Option<PathBuf> {
        self.slot.as_ref().map(|slot| slot.path.clone())
    }

    /// The next save goes to a new file.
    pub(super) fn leave_slot(&mut self) {
        self.slot = None;
    }

    /// The work of writing, which any thread may do. If a later save overtakes it, it writes nothing.
    pub(super) fn writing(
        &mut self,
        save: Save,
        settings: &Settings,
    ) -> impl FnOnce() -> Result<(), SaveError> + use<> {
        let new_slot = || {
            let path = self.shelf.new_slot(&save.recipe);
            Slot::new(path.clone(), self.shelf.lock(&path).ok())
        };
        let slot = self.slot.get_or_insert_with(new_slot).clone();
        self.saves_begun += 1;
        let (number, settings_path) = (self.saves_begun, self.shelf.settings());
        let (written, settings) = (self.settings.clone(), settings.clone());
        move || {
            let mut latest = slot.latest.lock().unwrap_or_else(PoisonError::into_inner);
            if *latest > number {
                return Ok(());
            }
            write(&slot.path, &save.to_ron()?)?;
            *latest = number;
            // Only when they have changed here, so as not to undo what another game has set.
            let mut written = written.lock().unwrap_or_else(PoisonError::into_inner);
            if written.as_ref().is_some_and(|written| *written != settings) {
                write(&settings_path, &pretty(&settings))?;
                *written = Some(settings);
            }
            Ok(())
        }
    }

    fn set_aside(&mut self, path: &Path, cause: &RecipeError) {
        self.tell(match set_aside(path) {
            Ok(aside) => format!("A damaged file was set aside as {} ({cause})", aside.display()),
            Err(error) => {
                format!("{} is damaged ({cause}), and cannot be set aside: {error}", path.display())
            }
        });
    }

    fn tell(&mut self, problem: String) {
        eprintln!("warning: {problem}");
        self.problems.push(problem);
    }
}

impl Slot {
    fn new(path: PathBuf, lock: Option<Lock>) -> Arc<Self> {
        Arc::new(Self { path, latest: Mutex::new(0), _lock: lock })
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
        Ok(ron) => is_cut_short(&ron),
        Err(error) => error.kind() == ErrorKind::InvalidData,
    }
}

fn write(path: &Path, text: &str) -> Result<(), SaveError> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)
        .map_err(|cause| SaveError::NoFolder { path: folder.into(), cause })?;
    Ok(OutputFile::new(path)?.write_text(text)?)
}
