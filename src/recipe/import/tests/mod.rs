//! Each kind of file that people bring, written by the test, imported, and probed as a world.

mod mangled;
mod pictures;
mod surveys;
mod tiles;

use glam::DVec2;
use tempfile::TempDir;

use super::{ImportOptions, import};
use crate::{Recipe, World, recipe::Heightmap};

/// The samples along a side of the hill, which has cells of 30 m.
const SIDE: usize = 65;

/// The metres at a column and a row of a hill that is 200 m high at its edges and 800 m at its middle.
fn hill_at(column: usize, row: usize) -> f32 {
    let distance = (DVec2::new(column as f64, row as f64) - 32.0).length() / 32.0;
    (500.0 + 300.0 * libm::cos(std::f64::consts::PI * distance.min(1.0))) as f32
}

/// The hill, row by row, as `store` turns its metres into what a file holds.
fn hill<T>(store: impl Fn(f32) -> T) -> Vec<T> {
    (0..SIDE * SIDE).map(|at| store(hill_at(at % SIDE, at / SIDE))).collect()
}

/// From 0 at the hill's foot to 1 at its top.
fn share(metres: f32) -> f32 {
    (metres - 200.0) / 600.0
}

struct Folder(TempDir);

/// What an import said, and the world of its recipe.
struct Outcome {
    said: String,
    world: World,
    /// It keeps the files, if nothing else does.
    folder: Option<Folder>,
}

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in files {
            std::fs::write(folder.path().join(name), bytes).unwrap();
        }
        Self(folder)
    }

    /// Imports the files with some names, which are parted by spaces, and opens the recipe.
    fn import(&self, names: &str, flags: &str) -> Result<Outcome, String> {
        let paths: Vec<_> = names.split(' ').map(|name| self.0.path().join(name)).collect();
        let options = ImportOptions::parse(flags)?;
        let imported = import(&paths, &options, Some(self.0.path()), "1".into())
            .map_err(|error| error.to_string())?;
        let path = self.0.path().join("imported.ron");
        std::fs::write(&path, &imported.ron).unwrap();
        let mut recipe = Recipe::open(path).unwrap();
        // It leaves the file's own land alone, and takes most of a test's time.
        recipe.erosion.enabled = false;
        Ok(Outcome {
            said: imported.report.to_string(),
            world: World::new(recipe).unwrap(),
            folder: None,
        })
    }
}

/// Imports one file.
fn imported(name: &str, bytes: &[u8], flags: &str) -> Outcome {
    let folder = Folder::with(&[(name, bytes)]);
    let mut outcome = folder.import(name, flags).unwrap();
    outcome.folder = Some(folder);
    outcome
}

impl Outcome {
    fn heightmap(&self) -> &Heightmap {
        &self.world.recipe().biomes[0].relief.layers[1].heightmap
    }

    fn height(&self, x: f64, z: f64) -> f32 {
        self.world.probe(DVec2::new(x, z)).height
    }

    #[track_caller]
    fn assert_is_hill(&self, tolerance: f32) -> &Self {
        for (column, row) in [(32, 32), (0, 0), (64, 32), (20, 41), (45, 13), (33, 50)] {
            let height = self.height(30.0 * (column as f64 - 32.0), 30.0 * (row as f64 - 32.0));
            let expected = hill_at(column, row);
            assert!(
                (height - expected).abs() <= tolerance,
                "{height} is not {expected}:\n{}",
                self.said
            );
        }
        self
    }

    #[track_caller]
    fn assert_range(&self, low: f32, high: f32) -> &Self {
        let relief = &self.world.recipe().biomes[0].relief;
        let ends = [-1.0, 1.0].map(|side| relief.height_offset + side * relief.multiplier);
        assert!(
            (ends[0] - low).abs() < 0.01 && (ends[1] - high).abs() < 0.01,
            "{ends:?}:\n{}",
            self.said
        );
        self
    }

    #[track_caller]
    fn assert_cell(&self, across: f32, down: f32) -> &Self {
        let cell = self.heightmap().cell;
        assert!(
            (cell.0 / across - 1.0).abs() < 1e-3 && (cell.1 / down - 1.0).abs() < 1e-3,
            "{cell:?}:\n{}",
            self.said
        );
        self
    }

    /// Asserts that one line of the report starts with `start` and has all of `words`.
    #[track_caller]
    fn assert_says(&self, start: &str, words: &[&str]) -> &Self {
        let is_it =
            |line: &str| line.starts_with(start) && words.iter().all(|word| line.contains(word));
        assert!(self.said.lines().any(is_it), "{}", self.said);
        self
    }

    #[track_caller]
    fn assert_no(&self, word: &str) -> &Self {
        assert!(!self.said.contains(word), "{}", self.said);
        self
    }
}
