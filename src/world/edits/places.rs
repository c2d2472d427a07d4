//! Villages, landmarks and roads that are placed by hand, and how every building follows later edits.

use std::sync::Arc;

use glam::{DVec2, Vec3Swizzles};

use super::{PlacedEdit, plan::Plan, terrace::Terrace};
use crate::{
    noise::{Bounds, Grid},
    recipe::edits::EditKind,
    world::{
        SampledArea, World,
        locations::{Location, ROAD_STAGE, Structure, VILLAGE_STAGE, at_height, landmark_stage},
    },
};

/// The steepest that a site is left, on the whole, as rise over run.
const MAX_SITE_SLOPE: f32 = 0.11;

fn is_location(placed: &PlacedEdit) -> bool {
    matches!(
        placed.edit.kind(),
        EditKind::Village { .. } | EditKind::Landmark { .. } | EditKind::Road { .. }
    )
}

impl World {
    /// The stage, the location and the terrace of the edit at `index`, if it makes one.
    pub(super) fn plan_location(&self, index: usize) -> Option<(usize, Location, Option<Terrace>)> {
        let placed = Some(&*self.edits.placed[index]).filter(|placed| is_location(placed))?;
        let (recipe, centre) = (&self.scaled_recipe, placed.path[0]);
        let biome = &recipe.biomes[self.biome_at(centre)];
        match placed.edit.kind() {
            EditKind::Village { name, .. } => {
                let (area, terrace) = self.prepare_site(index, 152.0, MAX_SITE_SLOPE);
                Some((
                    VILLAGE_STAGE,
                    Location::village(recipe, biome, &area, centre, placed.seed, name),
                    terrace,
                ))
            }
            EditKind::Landmark { kind, name, .. } => {
                let (area, terrace) = self.prepare_site(index, 20.0, 3.0 * MAX_SITE_SLOPE);
                let floor = at_height(centre, area.height_at(centre));
                Some((
                    landmark_stage(*kind),
                    Location::landmark(*kind, biome, floor, placed.seed, name),
                    terrace,
                ))
            }
            _ => {
                let land = self.land_along(index, &placed.path);
                Some((ROAD_STAGE, Location::road(recipe, biome, &placed.path, &land), None))
            }
        }
    }

    /// Samples the land within `extent` metres of the edit at `index`, with any terrace that it needs.
    fn prepare_site(
        &self,
        index: usize,
        extent: f64,
        max_slope: f32,
    ) -> (SampledArea, Option<Terrace>) {
        const SPACING: f64 = 4.0;
        let placed = &self.edits.placed[index];
        let grid = Grid::covering(Bounds::around(placed.path[0], extent + SPACING), SPACING);
        let mut land = self.sample_before_edit(index, &grid);
        let untouched = SampledArea::new(&grid, land.clone());
        let terrace = Terrace::for_site(&untouched, placed.path[0], placed.reach, max_slope);
        if let Some(terrace) = &terrace {
            terrace.apply(&grid, &mut land);
        }
        (SampledArea::new(&grid, land), terrace)
    }

    /// The locations placed by hand that may reach into `bounds`, each with its stage.
    pub(in crate::world) fn locations_by_hand(
        &self,
        bounds: Bounds,
    ) -> Vec<(usize, Arc<Location>)> {
        let edits =
            self.edits.touching(bounds).into_iter().filter(|(_, placed)| is_location(placed));
        let locations = edits.filter_map(|(index, _)| match self.plan(index) {
            Plan::Location { stage, location, .. } => {
                Some((*stage, self.resettled(*stage, location.clone(), index + 1)))
            }
            _ => None,
        });
        locations.collect()
    }

    /// A location as the edits from the one at `first_edit` on leave it. For one of the world's own, that is 0.
    pub(in crate::world) fn resettled(
        &self,
        stage: usize,
        location: Arc<Location>,
        first_edit: usize,
    ) -> Arc<Location> {
        if self.edits.placed.len() <= first_edit {
            return location;
        }
        let key = (stage, location.position.xz().as_i64vec2(), first_edit);
        self.edits.locations.get_or_insert_with(key, || {
            let mut moved = Location::clone(&location);
            moved.structures.retain_mut(|structure| self.resettle(structure, first_edit));
            moved.bridges.retain(|bridge| {
                let middle = bridge.deck[bridge.deck.len() / 2].xz();
                !self
                    .edits_over(middle, first_edit)
                    .any(|(_, placed)| first_edit > 0 && placed.is_restore())
            });
            moved
        })
    }

    /// Moves a structure up or down with its ground. Returns false if it is drowned, left on too
    /// uneven ground, in the way of a later location, or was placed by hand and then restored away.
    fn resettle(&self, structure: &mut Structure, first_edit: usize) -> bool {
        /// How far the ground may tilt across it, in metres, before its foundations would show.
        const MAX_TILT: f32 = 3.0;
        let foot = structure.position.xz();
        let radius = 0.5 * structure.size.xz().max_element();
        let mut is_touched = false;
        for (index, placed) in self.edits_over(foot, first_edit) {
            is_touched = true;
            let is_built_over = is_location(placed)
                && matches!(self.plan(index), Plan::Location { location, .. } if location.levels_near(foot, radius));
            if is_built_over || (first_edit > 0 && placed.is_restore()) {
                return false;
            }
        }
        if !is_touched {
            return true;
        }
        let grid = Grid::square(foot - f64::from(radius), radius.into(), 3);
        let (before, now) = (self.sample_before_edit(first_edit, &grid), self.sample(&grid));
        let rises: Vec<_> =
            now.heights.iter().zip(before.heights).map(|(now, before)| now - before).collect();
        let middle = rises.len() / 2;
        structure.position.y += f64::from(rises[middle]);
        let is_drowned = now.water[middle].depth > before.water[middle].depth.max(0.0);
        !is_drowned && rises.iter().all(|rise| (rise - rises[middle]).abs() < 0.5 * MAX_TILT)
    }

    /// The edits from the one at `first` on that reach a position.
    fn edits_over(
        &self,
        position: DVec2,
        first: usize,
    ) -> impl Iterator<Item = (usize, &PlacedEdit)> {
        let edits = self.edits.touching(Bounds::around(position, 0.0)).into_iter();
        edits.filter(move |&(index, placed)| index >= first && placed.covers(position))
    }

    /// Whether the edit at `index` removes what was planted at a position before it.
    pub(in crate::world) fn uproots(&self, index: usize, position: DVec2) -> bool {
        let placed = &self.edits.placed[index];
        match placed.edit.kind() {
            EditKind::Clear { .. } | EditKind::Restore { .. } => placed.covers(position),
            _ if !is_location(placed) => false,
            _ => {
                matches!(self.plan(index), Plan::Location { location, .. } if location.clears(position))
            }
        }
    }
}
