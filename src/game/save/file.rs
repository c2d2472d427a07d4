//! What a save holds.

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use bevy::math::DVec2;
use serde::{Deserialize, Serialize};

use crate::{
    Recipe, RecipeError, World,
    export::WriteError,
    game::{Look, Setup, discovery::Discovery},
    recipe::{
        file::{MAX_FILE_MIB, parse},
        outline::Outline,
        text,
    },
    world::EXTENT,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Save {
    pub(super) format: u32,
    /// X and Z.
    pub at: (f64, f64),
    /// The player's height, if in flight.
    pub(super) flying_at: Option<f64>,
    pub(super) underground: bool,
    pub(super) look: Look,
    pub(super) hour: f32,
    pub(super) discovered: Vec<Discovery>,
    /// The recipe file that was being watched.
    pub source: Option<PathBuf>,
    /// With every field written out, so that no later default reshapes the world.
    pub recipe: Recipe,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SaveError {
    #[error("{}: {cause}", path.display())]
    Unread { path: PathBuf, cause: RecipeError },
    #[error("the game was not saved: {0}")]
    Unwritten(#[from] WriteError),
    #[error("the game was not saved: cannot make the folder {}: {cause}", path.display())]
    NoFolder { path: PathBuf, cause: std::io::Error },
}

impl Save {
    /// Gives `None` for a file that is a plain recipe.
    pub fn open(path: &Path) -> Result<Option<Self>, RecipeError> {
        Self::from_ron(&text::read(File::open(path)?, MAX_FILE_MIB)?)
    }

    pub(super) fn from_ron(ron: &str) -> Result<Option<Self>, RecipeError> {
        let outline = Outline::of(ron)?;
        if !outline.has("recipe") {
            return parse::<Recipe>(ron, &outline).map(|_| None);
        }
        let save: Self = parse(ron, &outline)?;
        save.recipe.check()?;
        let small = [save.hour, save.look.yaw, save.look.pitch].map(f64::from);
        let is_sound = [save.at.0, save.at.1]
            .into_iter()
            .chain(save.flying_at)
            .chain(small)
            .chain(save.discovered.iter().flat_map(|place| [place.at.0, place.at.1]))
            .all(|number| number.abs() <= 1.001 * EXTENT);
        match is_sound {
            true => Ok(Some(save)),
            false => Err(RecipeError::invalid(
                "at",
                "a position, direction or hour is not a sound number",
            )),
        }
    }

    /// A position that `setup` already has overrules the saved one.
    pub fn resumed(self, setup: Setup) -> Result<Setup, RecipeError> {
        Ok(Setup {
            world: World::new(self.recipe)?.into(),
            at: setup.at.or(Some(DVec2::from(self.at))),
            flying_at: self.flying_at.filter(|_| setup.at.is_none()),
            underground: self.underground && setup.at.is_none(),
            look: Some(self.look),
            hour: Some(self.hour),
            discovered: self.discovered,
            ..setup
        })
    }
}
