//! Makes a location wherever an edit asks for one, from the same parts as the world's own.

use glam::{DVec2, DVec3};

use super::{COARSEST_DETAIL, Earthworks, Location, at_height, landmark, names, road, village};
use crate::{
    noise::{Grid, Seed},
    recipe::{Biome, Recipe, edits::LandmarkType},
    world::{LandSamples, SampledArea, water::Water},
};

impl Location {
    /// A village on the ground of `area`. An empty `name` is made up.
    pub(in crate::world) fn village(
        recipe: &Recipe,
        biome: &Biome,
        area: &SampledArea,
        centre: DVec2,
        seed: Seed,
        name: &str,
    ) -> Self {
        let is_by_water = area.land.water.iter().any(|water| water.depth > 0.0);
        let made_up =
            || names::village_name(names::name_stem(seed, Default::default()), seed, is_by_water);
        let name = if name.is_empty() { made_up() } else { name.into() };
        village::lay_out(recipe, biome, area, centre, seed, name).0
    }

    /// A landmark whose floor is at `centre`. An empty `name` is made up.
    pub(in crate::world) fn landmark(
        kind: LandmarkType,
        biome: &Biome,
        centre: DVec3,
        seed: Seed,
        name: &str,
    ) -> Self {
        let mut landmark =
            landmark::build(kind, biome, centre, seed, names::name_stem(seed, Default::default()));
        if !name.is_empty() {
            landmark.name = name.into();
        }
        landmark
    }

    /// A road along `line`, over the ground and the water that `land` has for each of its points. Where
    /// it ends in water, it stops at the shore.
    pub(in crate::world) fn road(
        recipe: &Recipe,
        biome: &Biome,
        line: &[DVec2],
        land: &[(f32, Water)],
    ) -> Self {
        let mut road = Self::new("", at_height(line[0], land[0].0));
        if let Some(route) = road::Route::along(line, land, recipe.roads.steepest) {
            route.lay(recipe, &mut road, route.points.len(), |_| biome.landmarks.stone);
            road.centrelines.push(route.points);
        }
        road
    }

    /// Cuts, fills, paves and clears the `land` that was sampled on `grid`, over whatever is there.
    pub(in crate::world) fn shape_land(&self, grid: &Grid, land: &mut LandSamples) {
        if grid.detail > COARSEST_DETAIL {
            return;
        }
        let mut earthworks = Earthworks::new(grid);
        for strip in self.strips.iter().filter(|strip| grid.has_sample_within(strip.bounds())) {
            earthworks.add(strip);
        }
        let mut marks = std::mem::take(&mut land.marks);
        earthworks.apply_to(land);
        for (marks, &own) in marks.iter_mut().zip(&land.marks) {
            marks.overlay(own);
        }
        land.marks = marks;
    }

    /// Whether it levels any ground within `radius` metres of a position.
    pub(in crate::world) fn levels_near(&self, position: DVec2, radius: f32) -> bool {
        self.strips
            .iter()
            .any(|strip| strip.is_levelled && strip.signed_distance(position) < radius)
    }

    /// Whether it leaves out objects at a position.
    pub(in crate::world) fn clears(&self, position: DVec2) -> bool {
        self.strips.iter().any(|strip| {
            strip.clearing.is_some_and(|margin| strip.signed_distance(position) < margin)
        })
    }
}
