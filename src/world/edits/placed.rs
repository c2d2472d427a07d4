//! An edit's place on the plane: the path that it follows, and how far from that it reaches.

use glam::DVec2;

use super::{lattice, tunnel, waters};
use crate::{
    noise::{Bounds, Grid, Seed},
    recipe::{
        Edit, Recipe, RecipeError, Span,
        edits::{EditKind, LINE_SPACING},
    },
    world::{locations::COARSEST_DETAIL, relief::HeightmapSampler},
};

/// How many of a line's segments share one bounding box.
const SEGMENTS_PER_PART: usize = 8;
/// How far each reshapes or clears the ground, in metres: from its middle, or from a road's edge.
const VILLAGE_REACH: f32 = 240.0;
const LANDMARK_REACH: f32 = 60.0;
const ROAD_REACH: f32 = 28.0;

pub(crate) struct PlacedEdit {
    pub edit: Edit,
    /// A brush's stroke, a stamp's middle, or the curve through a line's points.
    pub(super) path: Vec<DVec2>,
    /// It changes no sample this many metres from its path, or further.
    pub(super) reach: f32,
    /// Boxes along the path that together hold all that it changes, and one box that holds those.
    pub parts: Vec<Bounds>,
    pub(super) bounds: Bounds,
    /// A grid whose [`Grid::detail`] is above this many metres is too coarse to show it.
    pub(super) coarsest_detail: f64,
    pub(super) seed: Seed,
    /// For `Plant`, the indices of the biome and of the scatter rule.
    pub plant: Option<(usize, usize)>,
    pub(super) heightmap: Option<HeightmapSampler>,
}

impl PlacedEdit {
    /// Fails if it names a heightmap that cannot be read.
    pub(super) fn new(recipe: &Recipe, edit: &Edit) -> Result<Self, RecipeError> {
        let kind = edit.kind();
        let is_line = kind.through().is_some();
        let path = if is_line { curve_through(kind.points()) } else { kind.points() };
        let reach = match *kind {
            EditKind::Lake { radius, .. } => radius + waters::lake_bank_width(radius),
            EditKind::River { width, .. } => 0.5 * width + waters::RIVER_REACH,
            EditKind::Tunnel { width, .. } => 0.5 * width + tunnel::REACH,
            EditKind::Road { .. } => 0.5 * recipe.roads.width + ROAD_REACH,
            EditKind::Village { .. } => VILLAGE_REACH,
            EditKind::Landmark { .. } => LANDMARK_REACH,
            _ => kind.radius().unwrap_or_default(),
        };
        let coarsest_detail = match kind {
            EditKind::Road { .. } | EditKind::Tunnel { .. } => COARSEST_DETAIL,
            _ => f64::from(reach).max(COARSEST_DETAIL),
        };
        let segments_per_part = if is_line { SEGMENTS_PER_PART } else { 1 };
        let part = |first: usize| {
            let points = path[first..].iter().copied().take(segments_per_part + 1);
            Bounds::enclosing(points).grown(reach.into())
        };
        let heightmap = match kind {
            EditKind::Heightmap { file, radius, .. } => Some(
                HeightmapSampler::open_to_fit(file, 2.0 * radius)
                    .map_err(|error| RecipeError::invalid("file", error.to_string()))?,
            ),
            _ => None,
        };
        let seed = recipe.seed.named("edits");
        Ok(Self {
            edit: edit.clone(),
            parts: (0..(path.len() - 1).max(1)).step_by(segments_per_part).map(part).collect(),
            bounds: Bounds::enclosing(path.iter().copied()).grown(reach.into()),
            // Strokes of one brush share their noise, so that they join up.
            seed: if matches!(kind, EditKind::Roughen { .. }) {
                seed
            } else {
                seed.at(path[0].as_i64vec2())
            },
            plant: match kind {
                EditKind::Plant { plant, .. } => recipe.plant_rule(plant),
                _ => None,
            },
            path,
            reach,
            coarsest_detail,
            heightmap,
        })
    }

    /// The hash of its heightmap, if it has one.
    pub(super) fn fingerprint(&self) -> Option<u64> {
        self.heightmap.as_ref().map(HeightmapSampler::fingerprint)
    }

    pub fn is_restore(&self) -> bool {
        matches!(self.edit.kind(), EditKind::Restore { .. })
    }

    /// Whether it may change any sample of a grid.
    pub(super) fn shows_on(&self, grid: &Grid) -> bool {
        grid.detail <= self.coarsest_detail
            && self.parts.iter().any(|&part| grid.has_sample_within(part))
    }

    /// The boxes of land that its plan is made from. Most edits need none.
    pub(super) fn land_read(&self) -> Vec<Bounds> {
        match self.edit.kind() {
            EditKind::Smooth { .. } | EditKind::Erode { .. } => self
                .edit
                .kind()
                .lattice()
                .map(|(cell, bounds)| bounds.grown(2.0 * cell))
                .into_iter()
                .collect(),
            EditKind::Lake { .. }
            | EditKind::Village { .. }
            | EditKind::Landmark { .. }
            | EditKind::Road { .. }
            | EditKind::River { .. }
            | EditKind::Tunnel { .. } => self.parts.clone(),
            _ => Vec::new(),
        }
    }

    /// How far it may take ground below the lowest around it, and above the highest, in metres.
    pub(super) fn height_change(&self) -> Span {
        /// Room for a bed under water, and for a bank or an embankment over it.
        const EARTHWORKS: Span = Span(-15.0, 5.0);
        match *self.edit.kind() {
            EditKind::Raise { height, .. } | EditKind::Heightmap { height, .. } => {
                Span(height.min(0.0), height.max(0.0))
            }
            EditKind::Mountain { height, .. } => Span(0.0, lattice::MOUNTAIN_OVERSHOOT * height),
            EditKind::Roughen { height, .. } => Span(-height, height),
            EditKind::Erode { radius, .. } => Span(-lattice::MAX_EROSION * radius, 0.0),
            EditKind::Lake { .. }
            | EditKind::River { .. }
            | EditKind::Road { .. }
            | EditKind::Village { .. }
            | EditKind::Landmark { .. } => EARTHWORKS,
            _ => Span(0.0, 0.0),
        }
    }

    /// The metres from a position to its path.
    pub fn distance_to(&self, position: DVec2) -> f32 {
        distance_to_segments(self.segments(), position)
    }

    /// Whether a position is within its reach.
    pub fn covers(&self, position: DVec2) -> bool {
        self.bounds.contains(position) && self.distance_to(position) < self.reach
    }

    /// Calls `visit` with the index, the position and the distance from its path of each sample within
    /// its reach.
    pub(super) fn for_each_sample(&self, grid: &Grid, mut visit: impl FnMut(usize, DVec2, f32)) {
        let around_grid = grid.bounds().grown(self.reach.into());
        let near: Vec<_> =
            self.segments().filter(|&ends| Bounds::enclosing(ends).overlaps(around_grid)).collect();
        grid.for_each_within(self.bounds, |at, position| {
            let distance = distance_to_segments(near.iter().copied(), position);
            if distance < self.reach {
                visit(at, position, distance);
            }
        });
    }

    /// A path of one point has one segment, of no length.
    fn segments(&self) -> impl Iterator<Item = [DVec2; 2]> {
        let last = self.path.len() - 1;
        (0..last.max(1)).map(move |first| [self.path[first], self.path[(first + 1).min(last)]])
    }
}

fn distance_to_segments(segments: impl Iterator<Item = [DVec2; 2]>, position: DVec2) -> f32 {
    segments.map(|ends| super::ground::project(ends, position).0).fold(f32::MAX, f32::min)
}

/// A cubic Hermite spline through some points, cut into steps of about [`LINE_SPACING`]. Its tangents
/// are no longer than the shorter segment beside them, so that it never loops.
fn curve_through(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.dedup();
    let last = points.len() - 1;
    let tangent = |at: usize| {
        let before = points[at] - points[at.saturating_sub(1)];
        let after = points[(at + 1).min(last)] - points[at];
        if at == 0 || at == last {
            return before + after;
        }
        0.5 * (before.normalize_or_zero() + after.normalize_or_zero())
            * before.length().min(after.length())
    };
    let mut curve = vec![points[0]];
    let mut last_fine = points[0];
    let mut travelled = 0.0;
    for from in 0..last {
        let chord = points[from + 1] - points[from];
        let steps = (8.0 * chord.length() / LINE_SPACING).ceil().max(1.0);
        for step in 1..=steps as usize {
            let t = step as f64 / steps;
            let offset = chord * (t * t * (3.0 - 2.0 * t))
                + tangent(from) * (t * (1.0 - t) * (1.0 - t))
                - tangent(from + 1) * (t * t * (1.0 - t));
            let point = points[from] + offset;
            travelled += point.distance(last_fine);
            last_fine = point;
            if travelled >= LINE_SPACING {
                curve.push(point);
                travelled = 0.0;
            }
        }
    }
    // The last step is from a half to one and a half of the others.
    if curve.len() > 1 && travelled < 0.5 * LINE_SPACING {
        curve.pop();
    }
    curve.push(points[last]);
    curve
}
