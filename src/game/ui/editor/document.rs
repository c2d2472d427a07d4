//! The recipe file that the editor has open, which is watched for changes.

use std::{
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use crate::{Recipe, export::OutputFile, noise::Seed};

/// Enough to tell that a file has changed.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub(super) struct Document {
    /// What is typed in the box.
    pub name: String,
    /// The file last opened or saved, and how it was then.
    watched: Option<(PathBuf, Stamp)>,
    /// Whether the editor itself wrote what that file holds.
    is_ours: bool,
    /// The seed that it held.
    seed: Option<Seed>,
    /// The name at which a save has been warned of what it would replace.
    warned: Option<String>,
}

impl Document {
    pub fn watching(path: Option<PathBuf>) -> Self {
        let mut document = Self { name: "my-world.ron".into(), ..Self::default() };
        path.inspect(|path| document.watch(path, false));
        document
    }

    pub fn path(&self) -> Option<&Path> {
        self.watched.as_ref().map(|watched| &*watched.0)
    }

    pub fn open(&mut self) -> Result<Recipe, String> {
        let path = PathBuf::from(self.name.trim());
        let recipe = read(&path)?;
        self.watch(&path, false);
        Ok(recipe)
    }

    pub fn save(&mut self, recipe: &Recipe) -> Result<String, String> {
        let mut path = PathBuf::from(self.name.trim());
        if path.extension().is_none() {
            path.set_extension("ron");
        }
        recipe.check().map_err(|error| format!("It was not saved: {error}"))?;
        let is_ours = self.is_ours && self.path() == std::path::absolute(&path).ok().as_deref();
        if path.is_file()
            && !is_ours
            && self.warned.replace(self.name.clone()).as_ref() != Some(&self.name)
        {
            return Err(format!(
                "{} exists. Save again to replace it, comments and all.",
                path.display()
            ));
        }
        OutputFile::new(&path)
            .and_then(|file| file.write_text(&recipe.to_ron()))
            .map_err(|error| error.to_string())?;
        self.watch(&path, true);
        Ok(format!("Saved {}", self.path().unwrap_or(&path).display()))
    }

    /// The file's recipe, if another program has saved it since the last look.
    pub fn reloaded(&mut self) -> Option<Result<Recipe, String>> {
        let (path, seen) = self.watched.as_mut()?;
        // An editor that saves by renaming leaves no file for a moment.
        let now = stamp(path).filter(|&now| Some(now) != *seen)?;
        (*seen, self.is_ours) = (Some(now), false);
        Some(read(path))
    }

    /// Whether the file's seed is another than when it was last read.
    pub fn seed_changed(&mut self, seed: Seed) -> bool {
        self.seed.replace(seed) != Some(seed)
    }

    fn watch(&mut self, path: &Path, is_ours: bool) {
        let watched = Some((std::path::absolute(path).unwrap_or(path.into()), stamp(path)));
        *self = Self {
            name: path.display().to_string(),
            watched,
            is_ours,
            seed: read(path).ok().map(|recipe| recipe.seed),
            warned: None,
        };
    }
}

fn read(path: &Path) -> Result<Recipe, String> {
    Recipe::open(path).map_err(|error| error.to_string())
}

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).and_then(|about| Ok((about.modified()?, about.len()))).ok()
}
