//! The format of a save: what it holds, and how it is read, checked and written as RON.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use bevy::math::DVec2;
use serde::{Deserialize, Serialize};

use crate::{
    Recipe, RecipeError, World,
    game::{
        Look, Setup,
        discovery::Discovery,
        journey::{chart::Chart, record::Journey},
    },
    io::output::WriteError,
    io::text,
    recipe::{
        file::{MAX_FILE_MIB, parse_ron, to_pretty_ron},
        fingerprint::Fingerprints,
        outline::Outline,
    },
    world::EXTENT,
};

/// A saved game. A field that this version does not know is refused, as writing the save again would
/// lose it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Save {
    pub(super) format: u32,
    /// The player's X and Z, in world metres.
    pub at: (f64, f64),
    /// The player's height, if in flight or gliding.
    pub(super) flying_at: Option<f64>,
    /// Whether the player is in a cave.
    pub(super) underground: bool,
    pub(super) look: Look,
    /// Counting from 0.
    #[serde(default)]
    pub(super) day: i64,
    pub(super) hour: f32,
    pub(super) discovered: Vec<Discovery>,
    #[serde(default)]
    pub(super) journey: Journey,
    #[serde(default)]
    pub(super) chart: Chart,
    /// The recipe file that was being watched.
    pub source: Option<PathBuf>,
    /// The fingerprints of the heightmaps that the recipe names, to notice if one changes.
    #[serde(default, skip_serializing_if = "Fingerprints::is_empty")]
    pub(super) heightmaps: Fingerprints,
    /// With every field written out, so that no later default reshapes the world.
    pub recipe: Recipe,
}

/// Why a save could not be read or written.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SaveError {
    #[error(
        "{}: {cause}\nThe save is left as it is. `landloom --world earth` starts another game.",
        path.display()
    )]
    Unreadable { path: PathBuf, cause: RecipeError },
    #[error("the game was not saved: {0}")]
    WriteFailed(#[from] WriteError),
    #[error(
        "the game was not saved, as it would be over the limit of {MAX_FILE_MIB} MiB; the last save is kept"
    )]
    TooLarge,
    #[error("the game was not saved: cannot make the folder {}: {cause}", path.display())]
    NoFolder { path: PathBuf, cause: std::io::Error },
}

impl Save {
    /// Reads and checks a save. Returns `None` if the file is a plain recipe.
    pub fn open(path: &Path) -> Result<Option<Self>, RecipeError> {
        Self::from_ron(&text::read(File::open(path)?, MAX_FILE_MIB)?)
    }

    /// Parses and checks a save. Returns `None` if the text is a plain recipe.
    pub(super) fn from_ron(ron: &str) -> Result<Option<Self>, RecipeError> {
        let outline = Outline::scan(ron)?;
        if !outline.has("recipe") {
            return parse_ron::<Recipe>(ron, &outline).map(|_| None);
        }
        let mut save: Self = parse_ron(ron, &outline)?;
        save.recipe.apply_base(&outline, "recipe.")?;
        save.recipe.check()?;
        save.recipe.remember_seed_text(outline.text("recipe.seed"));
        if !save.has_sound_numbers() {
            let problem = "a position, direction, day or hour is not a sound number";
            return Err(RecipeError::invalid("at", problem));
        }
        Ok(Some(save))
    }

    /// Whether every position, angle and time is a number, and within the world's extent.
    fn has_sound_numbers(&self) -> bool {
        let hour_and_look = [self.hour, self.look.yaw, self.look.pitch].map(f64::from);
        [self.at.0, self.at.1]
            .into_iter()
            .chain(self.flying_at)
            .chain(hour_and_look)
            .chain([self.day as f64])
            .chain(self.discovered.iter().flat_map(|place| [place.at.0, place.at.1]))
            .chain(self.journey.coordinates())
            .all(|number| number.abs() <= 1.001 * EXTENT)
    }

    /// A line for the list of saves: how it is played, its day, and the last place that was found.
    pub fn summary(&self) -> String {
        let mode = if self.journey.is_on { "Journey" } else { "Free roaming" };
        let last = self.discovered.iter().rfind(|discovery| discovery.is_place());
        let last = last.map_or(String::new(), |place| format!(", last found {}", place.name));
        format!("{mode}, day {}{last}", self.day + 1)
    }

    /// The save's text, unless it would be too large to open again.
    pub(super) fn to_ron(&self) -> Result<String, SaveError> {
        let ron = self.recipe.substitute_seed_text(&to_pretty_ron(self));
        if ron.len() as u64 > MAX_FILE_MIB << 20 { Err(SaveError::TooLarge) } else { Ok(ron) }
    }

    /// Builds the save's world, and fills in `setup` to resume the game. A position that `setup` already
    /// has overrules the saved one, unless it is the same spot.
    pub(super) fn into_setup(self, setup: Setup) -> Result<Setup, RecipeError> {
        /// In metres. The command that returns to a spot gives it to a tenth of one.
        const SAME_SPOT: f64 = 0.1;
        let saved = DVec2::from(self.at);
        let elsewhere = setup.at.filter(|at| at.distance(saved) > SAME_SPOT);
        Ok(Setup {
            world: World::new(self.recipe)?.into(),
            at: Some(elsewhere.unwrap_or(saved)),
            flying_at: self.flying_at.filter(|_| elsewhere.is_none()),
            underground: self.underground && elsewhere.is_none(),
            look: Some(self.look),
            day: self.day as f64,
            hour: Some(self.hour),
            discovered: self.discovered,
            journey: self.journey,
            chart: self.chart,
            ..setup
        })
    }
}
