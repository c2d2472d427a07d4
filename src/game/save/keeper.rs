//! Decides which file a game is read from and written to, so that no other is ever lost.

use std::{
    fs::{self, File},
    io::ErrorKind,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use bevy::prelude::Resource;

use super::{Save, SaveError, Shelf, shelf::set_aside};
use crate::{
    RecipeError,
    export::OutputFile,
    game::settings::Settings,
    recipe::{
        file::{parse, pretty},
        outline::Outline,
        text,
    },
};

#[derive(Resource)]
pub(crate) struct Keeper {
    pub shelf: Shelf,
    /// What the player has yet to be told.
    pub(super) problems: Vec<String>,
    /// This world's file, with the number of the last save that reached it.
    slot: Option<(PathBuf, Arc<Mutex<u64>>)>,
    saves_begun: u64,
    /// What the settings file holds. `None` if it must be left alone.
    settings: Option<Settings>,
}

impl Keeper {
    pub fn new(shelf: Shelf) -> Self {
        Self { shelf, problems: Vec::new(), slot: None, saves_begun: 0, settings: None }
    }

    /// The latest save that is whole. Damaged ones are set aside on the way to it.
    pub fn resume_latest(&mut self) -> Result<Option<Save>, SaveError> {
        for path in self.shelf.saves() {
            match self.resume(&path) {
                Err(SaveError::Unread { cause, .. }) if is_damage(&cause) => {
                    self.set_aside(&path, &cause)
                }
                Ok(None) => {}
                other => return other,
            }
        }
        Ok(None)
    }

    /// Gives `None` for a file that is a plain recipe. A save from elsewhere is copied, not changed.
    pub fn resume(&mut self, path: &Path) -> Result<Option<Save>, SaveError> {
        let save =
            Save::open(path).map_err(|cause| SaveError::Unread { path: path.into(), cause })?;
        if save.is_some() {
            self.slot = self.shelf.holds(path).then(|| (path.into(), Arc::default()));
        }
        Ok(save)
    }

    pub fn read_settings(&mut self) -> Settings {
        let path = self.shelf.settings();
        let read = || -> Result<Settings, RecipeError> {
            let ron = text::read(File::open(&path)?, 1)?;
            parse(&ron, &Outline::of(&ron)?)
        };
        match read() {
            Ok(settings) => return self.settings.insert(settings.within_limits()).clone(),
            Err(RecipeError::Unreadable(error)) if error.kind() == ErrorKind::NotFound => {}
            Err(cause) if is_damage(&cause) => self.set_aside(&path, &cause),
            Err(cause) => self.tell(format!("{}: {cause}", path.display())),
        }
        self.settings = (!path.exists()).then(Settings::default);
        Settings::default()
    }

    pub(super) fn slot(&self) -> Option<PathBuf> {
        self.slot.as_ref().map(|slot| slot.0.clone())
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
        let (path, latest) = self
            .slot
            .get_or_insert_with(|| (self.shelf.new_slot(save.recipe.seed), Arc::default()))
            .clone();
        self.saves_begun += 1;
        let (number, settings_path) = (self.saves_begun, self.shelf.settings());
        let changed =
            self.settings.as_ref().is_some_and(|read| read != settings || settings_path.exists());
        let settings = changed.then(|| settings.clone());
        move || {
            let mut latest = latest.lock().unwrap_or_else(PoisonError::into_inner);
            if *latest < number {
                write(&path, &pretty(&save))?;
                *latest = number;
                settings
                    .iter()
                    .try_for_each(|settings| write(&settings_path, &pretty(settings)))?;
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

/// A file from a later version is not damaged, nor is one that the system would not open.
fn is_damage(cause: &RecipeError) -> bool {
    match cause {
        RecipeError::Newer(_) => false,
        RecipeError::Unreadable(error) => error.raw_os_error().is_none(),
        _ => true,
    }
}

fn write(path: &Path, text: &str) -> Result<(), SaveError> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)
        .map_err(|cause| SaveError::NoFolder { path: folder.into(), cause })?;
    Ok(OutputFile::new(path)?.write_text(text)?)
}
