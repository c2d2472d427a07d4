//! Edits: changes that are made to the land by hand, one after another.

mod check;
mod kind;

use std::{str::FromStr, sync::Arc};

pub(crate) use check::check_edits;
#[cfg(feature = "game")]
pub(crate) use check::{MAX_BRUSH_RADIUS, MAX_POINTS_PER_EDIT, MAX_STROKE_RADII};
use glam::DVec2;
pub(crate) use kind::{EditKind, LINE_SPACING, LandmarkType};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{
    RecipeError,
    field::{Setting, Value},
    file::parse_ron,
    outline::Outline,
};

/// One change to the land: a brush stroke, a stamp or a line. Positions are X and Z in world metres.
///
/// Every kind can be parsed from the text that it has in a recipe's `edits`:
///
/// ```
/// use landloom::{Recipe, World, glam::DVec2, recipe::Edit};
///
/// let mut recipe = Recipe::default();
/// recipe.edits.push(Edit::raise(DVec2::new(40.0, 0.0), 30.0, 12.0));
/// recipe.edits.push("Road(through: [(0, 0), (90, 60)])".parse()?);
/// let world = World::new(recipe)?;
/// # Ok::<(), landloom::RecipeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Edit(Arc<EditKind>);

impl Edit {
    /// Adds `height` metres at `at`, and nothing at `radius` metres from it. A negative height digs.
    pub fn raise(at: DVec2, radius: f32, height: f32) -> Self {
        Self::new(EditKind::Raise { at: at.into(), radius, height, stroke: Vec::new() })
    }

    /// Brings the ground within half of `radius` to `level`, and blends it into the rest.
    pub fn flatten(at: DVec2, radius: f32, level: f32) -> Self {
        Self::new(EditKind::Flatten { at: at.into(), radius, level, stroke: Vec::new() })
    }

    pub(crate) fn new(kind: EditKind) -> Self {
        Self(Arc::new(kind))
    }

    pub(crate) fn kind(&self) -> &EditKind {
        &self.0
    }

    pub(crate) fn kind_mut(&mut self) -> &mut EditKind {
        Arc::make_mut(&mut self.0)
    }
}

/// Copies share their data, which makes long lists quick to compare.
impl PartialEq for Edit {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

/// Its values are checked with the recipe that it joins.
impl FromStr for Edit {
    type Err = RecipeError;

    fn from_str(ron: &str) -> Result<Self, RecipeError> {
        parse_ron(ron, &Outline::scan(ron)?)
    }
}

impl Serialize for Edit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Edit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        EditKind::deserialize(deserializer).map(Self::new)
    }
}

impl Setting for Vec<Edit> {
    fn value(&mut self) -> Value<'_> {
        Value::Record
    }
}
