//! Edits made by hand, which come after everything else that shapes the land.
//!
//! Each is `placed` on the plane, and found again through an R-tree. Many need a `plan`, such as a
//! lake's level or a road's profile, which is made once from the land as the earlier edits left it.
//! Every edit then changes a sample by that sample's position alone, so chunks agree at their borders.
//!
//! A world's own villages, roads and caves are planned without edits, and so never move because of one.

mod brushes;
mod difference;
mod ground;
mod lattice;
mod placed;
mod places;
mod plan;
mod terrace;
#[cfg(test)]
pub(crate) mod tests;
mod tunnel;
mod waters;

use std::sync::{Arc, OnceLock};

pub(crate) use difference::EditedArea;
use glam::{DVec2, I64Vec2};
pub(super) use placed::PlacedEdit;
use plan::Plan;
use rstar::{
    AABB, RTree,
    primitives::{GeomWithData, Rectangle},
};
pub(super) use tunnel::Tunnel;

use super::{
    LandSamples, World,
    cache::Cache,
    cave::Cave,
    locations::{Location, Marks},
};
use crate::{
    noise::{Bounds, Grid},
    recipe::{Edit, Recipe, RecipeError, Span, edits::EditKind, fingerprint::Fingerprints},
};

/// How many of the world's own locations, and how many chunks of caves, are kept as edits leave them.
const CACHED_LOCATIONS: usize = 64;
const CACHED_CAVE_PARTS: usize = 64;
/// Ground that has moved further than this, in metres, has lost its crags and waterfalls.
pub(crate) const DISTURBANCE: f32 = 0.5;

type IndexEntry = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// A world's edits, in order.
pub(crate) struct Edits {
    placed: Vec<Arc<PlacedEdit>>,
    /// The plan of each, once it has been needed.
    plans: Vec<Arc<OnceLock<Plan>>>,
    /// Built when it is first wanted, which keeps that work off the main thread.
    index: OnceLock<RTree<IndexEntry>>,
    /// By the stage and the position of the location, and the number of edits before it.
    locations: Cache<(usize, I64Vec2, usize), Location>,
    /// By the part's coordinates.
    pub(super) cave_parts: Cache<I64Vec2, Option<Arc<Cave>>>,
}

impl Edits {
    /// Places a recipe's edits, and reads any heightmap that they name.
    pub fn new(recipe: &Recipe) -> Result<Self, RecipeError> {
        Self::from_parts(Vec::new(), Vec::new()).replaced(recipe, &recipe.edits)
    }

    fn from_parts(placed: Vec<Arc<PlacedEdit>>, plans: Vec<Arc<OnceLock<Plan>>>) -> Self {
        Self {
            placed,
            plans,
            index: OnceLock::new(),
            locations: Cache::with_capacity(CACHED_LOCATIONS),
            cave_parts: Cache::with_capacity(CACHED_CAVE_PARTS),
        }
    }

    /// Other edits of the same recipe. They share every plan of these that still holds.
    pub fn replaced(&self, recipe: &Recipe, edits: &[Edit]) -> Result<Self, RecipeError> {
        let (prefix, suffix) =
            difference::common_ends(&self.placed, edits, |old, new| old.edit == *new);
        let changed = edits.iter().enumerate().take(edits.len() - suffix).skip(prefix).map(
            |(index, edit)| {
                let placed = PlacedEdit::new(recipe, edit);
                placed
                    .map(Arc::new)
                    .map_err(|error| error.with_parent(format_args!("edits[{index}]")))
            },
        );
        let changed: Vec<_> = changed.collect::<Result<_, _>>()?;
        let (mut placed, mut plans) = (self.placed.clone(), self.plans.clone());
        let replaced = prefix..placed.len() - suffix;
        plans.splice(replaced.clone(), changed.iter().map(|_| Arc::default()));
        placed.splice(replaced, changed);
        for index in difference::between(&self.placed, &placed).outdated_plans {
            plans[index] = Arc::default();
        }
        Ok(Self::from_parts(placed, plans))
    }

    /// Where the land with these edits may differ from that with `other`.
    pub fn differences_from(&self, other: &Self) -> EditedArea {
        difference::between(&other.placed, &self.placed).area
    }

    /// The edits that reach into some bounds, in order, each with its index.
    pub(super) fn touching(&self, bounds: Bounds) -> Vec<(usize, &PlacedEdit)> {
        if self.placed.is_empty() {
            return Vec::new();
        }
        let index = self.index.get_or_init(|| {
            let entries = self.placed.iter().enumerate().map(|(index, placed)| {
                let Bounds { min, max } = placed.bounds;
                IndexEntry::new(Rectangle::from_corners(min.into(), max.into()), index)
            });
            RTree::bulk_load(entries.collect())
        });
        let envelope = AABB::from_corners(bounds.min.into(), bounds.max.into());
        let mut found: Vec<_> = index
            .locate_in_envelope_intersecting(&envelope)
            .map(|entry| (entry.data, &*self.placed[entry.data]))
            .filter(|(_, placed)| placed.parts.iter().any(|part| part.overlaps(bounds)))
            .collect();
        found.sort_unstable_by_key(|&(index, _)| index);
        found
    }

    /// The fingerprints of their heightmap files.
    pub fn fingerprints(&self) -> Fingerprints {
        let of_file = |placed: &Arc<PlacedEdit>| match placed.edit.kind() {
            EditKind::Heightmap { file, .. } => Some((file.clone(), placed.fingerprint()?)),
            _ => None,
        };
        self.placed.iter().filter_map(of_file).collect()
    }

    /// Widens a range of heights that holds all unedited ground, so that it holds all edited ground.
    pub fn height_limits(&self, Span(mut low, mut high): Span) -> Span {
        for placed in &self.placed {
            if let EditKind::Flatten { level, .. } = *placed.edit.kind() {
                (low, high) = (low.min(level), high.max(level));
            }
        }
        // No point gains more than the sum over some edit and all those that it overlaps.
        let (mut most_lost, mut most_gained) = (0.0_f32, 0.0_f32);
        for placed in &self.placed {
            let changes =
                self.touching(placed.bounds).into_iter().map(|(_, other)| other.height_change());
            let (lost, gained) = changes
                .fold((0.0, 0.0), |(lost, gained), Span(less, more)| (lost + less, gained + more));
            (most_lost, most_gained) = (most_lost.min(lost), most_gained.max(gained));
        }
        Span(
            (low + most_lost).max(low.min(-ground::MAX_HEIGHT)),
            (high + most_gained).min(high.max(ground::MAX_HEIGHT)),
        )
    }
}

impl World {
    /// Applies every edit to the `land` that was sampled on `grid`.
    pub(super) fn apply_edits(&self, grid: &Grid, land: &mut LandSamples) {
        if self.apply_edits_before(self.edits.placed.len(), grid, land) {
            self.reweigh_biomes(grid, land);
        }
    }

    /// Samples the land as the edits before the one at `index` have left it.
    fn sample_before_edit(&self, index: usize, grid: &Grid) -> LandSamples {
        let mut land = self.sample_unedited(grid);
        self.apply_edits_before(index, grid, &mut land);
        land
    }

    /// Applies the edits before the one at `end`, and returns whether any showed.
    fn apply_edits_before(&self, end: usize, grid: &Grid, land: &mut LandSamples) -> bool {
        let mut edits = self.edits.touching(grid.bounds());
        edits.retain(|&(index, placed)| index < end && placed.shows_on(grid));
        if edits.is_empty() {
            return false;
        }
        land.marks.resize(grid.len(), Marks::NONE);
        let unedited_heights = land.heights.clone();
        let restores = edits.iter().any(|(_, placed)| placed.is_restore());
        let unedited = restores.then(|| land.clone());
        for (index, placed) in edits {
            match &unedited {
                Some(unedited) if placed.is_restore() => {
                    brushes::restore(placed, grid, land, unedited)
                }
                _ => self.plan(index).apply(placed, grid, land),
            }
        }
        for ((marks, height), unedited) in
            land.marks.iter_mut().zip(&land.heights).zip(unedited_heights)
        {
            marks.rise = height - unedited;
        }
        true
    }

    /// Whether edits have moved the ground at a position, or cleared it within `radius` metres.
    pub(super) fn is_disturbed(&self, position: DVec2, radius: f32) -> bool {
        if self.edits.touching(Bounds::around(position, 0.0)).is_empty() {
            return false;
        }
        let marks = self.sample(&Grid::point(position)).marks_at(0);
        marks.rise.abs() > DISTURBANCE || marks.to_clearing < radius.min(Marks::NONE.to_clearing)
    }
}
