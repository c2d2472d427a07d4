//! The recipe file that the editor has open, which is watched for changes.

use std::{
    fs,
    path::{self, Path, PathBuf},
    time::SystemTime,
};

use crate::{Recipe, io::output::OutputFile, noise::Seed};

/// A file's modification time and length, which are enough to tell that it has changed.
type FileVersion = (SystemTime, u64);

#[derive(Default)]
pub(super) struct RecipeFile {
    /// The path that is typed in the editor's box.
    pub name: String,
    /// The absolute path of the file last opened or saved.
    watched_path: Option<PathBuf>,
    /// That file's version when it was last read or written.
    version: Option<FileVersion>,
    /// Whether the editor wrote that version, and so may replace it without a warning.
    is_saved_by_editor: bool,
    /// The seed in that file.
    seed: Option<Seed>,
    /// The `name` for which the user has been warned that saving would replace a file.
    overwrite_warned: Option<String>,
}

impl RecipeFile {
    /// Watches `path`. With none, it only suggests a name to save under.
    pub fn watching(path: Option<PathBuf>) -> Self {
        match path {
            Some(path) => Self::at(&path),
            None => Self { name: "my-world.ron".into(), ..Self::default() },
        }
    }

    /// The absolute path of the watched file.
    pub fn path(&self) -> Option<&Path> {
        self.watched_path.as_deref()
    }

    /// Reads the file that `name` gives, and starts to watch it.
    pub fn open(&mut self) -> Result<Recipe, String> {
        let path = PathBuf::from(self.name.trim());
        let recipe = read_recipe(&path)?;
        *self = Self::at(&path);
        Ok(recipe)
    }

    /// Writes `recipe` to the file that `name` gives, starts to watch it, and returns a message.
    ///
    /// If that would replace a file that the editor did not write, the first call only warns.
    pub fn save(&mut self, recipe: &Recipe) -> Result<String, String> {
        let mut path = PathBuf::from(self.name.trim());
        if path.extension().is_none() {
            path.set_extension("ron");
        }
        recipe.check().map_err(|error| format!("It was not saved: {error}"))?;

        let is_own_file =
            self.is_saved_by_editor && self.path() == path::absolute(&path).ok().as_deref();
        let has_warned = self.overwrite_warned.as_ref() == Some(&self.name);
        if path.is_file() && !is_own_file && !has_warned {
            self.overwrite_warned = Some(self.name.clone());
            return Err(format!(
                "{} exists. Save again to replace it, comments and all.",
                path.display()
            ));
        }

        OutputFile::new(&path)
            .and_then(|file| file.write_text(&recipe.to_ron_over_base()))
            .map_err(|error| error.to_string())?;
        *self = Self { is_saved_by_editor: true, ..Self::at(&path) };
        Ok(format!("Saved {}", self.path().unwrap_or(&path).display()))
    }

    /// Reads the watched file, if another program has saved it since it was last read or written.
    pub fn read_if_changed(&mut self) -> Option<Result<Recipe, String>> {
        let path = self.watched_path.as_ref()?;
        // A missing file is no change: a text editor that saves by renaming leaves none for a moment.
        let version = file_version(path)?;
        if self.version == Some(version) {
            return None;
        }
        self.version = Some(version);
        self.is_saved_by_editor = false;
        Some(read_recipe(path))
    }

    /// Records the seed that was just read from the file, and returns whether it has changed.
    pub fn record_seed(&mut self, seed: Seed) -> bool {
        self.seed.replace(seed) != Some(seed)
    }

    /// Watches the file at `path`, from its current version.
    fn at(path: &Path) -> Self {
        Self {
            name: path.display().to_string(),
            watched_path: Some(path::absolute(path).unwrap_or(path.into())),
            version: file_version(path),
            is_saved_by_editor: false,
            seed: read_recipe(path).ok().map(|recipe| recipe.seed),
            overwrite_warned: None,
        }
    }
}

fn read_recipe(path: &Path) -> Result<Recipe, String> {
    Recipe::open(path).map_err(|error| error.to_string())
}

fn file_version(path: &Path) -> Option<FileVersion> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
