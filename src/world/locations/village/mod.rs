//! Villages: chooses where one stands, and lays out its green, lanes, houses and well.

pub(super) mod lanes;
pub(super) mod plots;

use glam::{DVec2, Vec3};

use super::{
    Form, Location, LocationKind, SettlementRank, Square, Strip, Structure, at_height, names,
};
use crate::{
    noise::{Bounds, Seed, curve::smoothstep},
    recipe::{Biome, Recipe},
    world::{SampledArea, water::WaterQuery},
};
use plots::PlotPlanner;

/// How far a village's centre keeps from its square's edges, in metres.
const EDGE_MARGIN: f64 = 330.0;
/// The furthest that a village spreads from its centre, in metres.
const MAX_RADIUS: f64 = 150.0;
/// The radius of the green, the open ground at the centre, in metres.
const GREEN_RADIUS: f32 = 7.5;
/// How far around the green and the lanes trees are cleared, in metres.
const GREEN_CLEARING: f32 = 14.0;
const LANE_CLEARING: f32 = 5.0;
/// How far from the centre the well stands, in metres.
const WELL_DISTANCE: f64 = 4.6;
pub(super) const WELL_SIZE: Vec3 = Vec3::new(1.9, 2.2, 1.9);
/// A village with room for fewer houses is not built.
const MIN_HOUSES: usize = 3;

/// The kind of location for villages.
pub(super) struct VillageKind {
    pub spacing: f64,
}

/// A candidate for a village's centre.
struct VillageSpot {
    position: DVec2,
    biome: usize,
    is_by_water: bool,
}

impl LocationKind for VillageKind {
    fn name(&self) -> &str {
        "village"
    }

    fn spacing(&self) -> f64 {
        self.spacing
    }

    fn plan(&self, square: &Square) -> Option<Location> {
        let spot = best_spot(square)?;
        let recipe = &square.world.scaled_recipe;
        let biome = &recipe.biomes[spot.biome];
        if square.random(0) >= biome.villages.chance {
            return None;
        }
        let area = square.sample_detailed(spot.position, MAX_RADIUS);
        if !is_dry(&area, spot.position, GREEN_RADIUS) {
            return None;
        }
        let name = names::village_name(names::stem(square), square.seed, spot.is_by_water);
        let (village, houses) = lay_out(recipe, biome, &area, spot.position, square.seed, name);
        (houses >= MIN_HOUSES).then_some(village)
    }
}

/// Lays out a village around `centre`, and returns it with the number of houses that it has room for.
pub(super) fn lay_out(
    recipe: &Recipe,
    biome: &Biome,
    area: &SampledArea,
    centre: DVec2,
    seed: Seed,
    name: String,
) -> (Location, usize) {
    let settings = &biome.villages;
    let centre = at_height(centre, area.height_at(centre));
    let houses = seed.with(1).between(settings.houses.0, settings.houses.1).round();

    let mut village = Location::new(name, centre);
    village.rank = Some(SettlementRank::Village);
    let green = Strip::disc(centre, GREEN_RADIUS);
    village.lay(green.levelled().paved_as_road().cleared(GREEN_CLEARING));
    let lanes = lanes::grow_lanes(area, centre, houses, seed.with(2));
    for ends in lanes.iter().flat_map(|lane| lane.windows(2)) {
        let segment = Strip::line(ends[0], ends[1], recipe.roads.width);
        village.lay(segment.levelled().paved_as_road().cleared(LANE_CLEARING));
    }
    village.centrelines = lanes;
    if village.centrelines.is_empty() {
        return (village, 0);
    }

    let planner = PlotPlanner {
        area,
        settings,
        lane_half_width: 0.5 * recipe.roads.width,
        seed: seed.with(3),
    };
    let built = planner.build_along_lanes(&mut village, houses as usize);
    let well_foot = lanes::point_between_lanes(&village.centrelines, WELL_DISTANCE);
    let well = Structure::new(Form::Well, well_foot, WELL_SIZE).coloured(biome.landmarks.stone);
    village.build(Structure { roof: settings.roofs, ..well });
    (village, built)
}

/// The best place in a square for a village: the gentlest dry ground, with a bonus for water nearby
/// and for the middle of the square.
fn best_spot(square: &Square) -> Option<VillageSpot> {
    const CANDIDATE_SPACING: f64 = 48.0;
    /// Distances to a river or lake, in metres: the least allowed, that within which the bonus is
    /// full, and that at which it ends.
    const MIN_TO_SHORE: f32 = 35.0;
    const NEAR_SHORE: f32 = 80.0;
    const FAR_SHORE: f32 = 220.0;
    /// The least height above the sea, in metres.
    const MIN_HEIGHT: f32 = 2.5;
    /// Mean slopes, as rise over run: the steepest allowed, and that below which all count as level.
    const MAX_SLOPE: f32 = 0.27;
    const LEVEL_SLOPE: f32 = 0.03;

    let area = square.sample_overview(EDGE_MARGIN, CANDIDATE_SPACING);
    let waters = square.world.nearby_water(&area.grid, WaterQuery::valleys_with_water(FAR_SHORE));
    let scored = area.grid.positions().enumerate().filter_map(|(at, position)| {
        let biome = area.land.weights.strongest(at);
        let to_shore = waters.at(at).map_or(FAR_SHORE, |water| water.shore_distance);
        let has_villages = square.world.scaled_recipe.biomes[biome].villages.chance > 0.0;
        if !has_villages || to_shore < MIN_TO_SHORE || area.land.heights[at] < MIN_HEIGHT {
            return None;
        }
        let slope = mean_slope_around(&area, position);
        let by_fresh_water = smoothstep(FAR_SHORE, NEAR_SHORE, to_shore);
        let by_water = by_fresh_water.max(f32::from(is_by_sea(&area, position)));
        let off_centre = (position.distance(square.centre()) / square.spacing) as f32;
        let score = 0.07 * by_water - slope.max(LEVEL_SLOPE) - 0.08 * off_centre;
        let spot = VillageSpot { position, biome, is_by_water: by_water > 0.5 };
        (slope < MAX_SLOPE).then_some((score, spot))
    });
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, spot)| spot)
}

/// The mean slope, as rise over run, of the samples within 70 m of a position.
fn mean_slope_around(area: &SampledArea, position: DVec2) -> f32 {
    const RADIUS: f64 = 70.0;
    let mut total = 0.0;
    let mut count = 0.0;
    area.grid.for_each_within(Bounds::around(position, MAX_RADIUS), |at, sample| {
        if sample.distance_squared(position) < RADIUS * RADIUS {
            total += area.slopes[at].length();
            count += 1.0;
        }
    });
    total / count
}

/// Whether any ground within the reach of a village at `position` is below sea level.
fn is_by_sea(area: &SampledArea, position: DVec2) -> bool {
    let mut is_by_sea = false;
    area.grid.for_each_within(Bounds::around(position, MAX_RADIUS), |at, _| {
        is_by_sea |= area.land.heights[at] < 0.0;
    });
    is_by_sea
}

/// Whether all the ground within about `radius` metres stands clear of rivers, lakes and the sea.
pub(super) fn is_dry(area: &SampledArea, position: DVec2, radius: f32) -> bool {
    let mut is_dry = true;
    area.grid.for_each_within(Bounds::around(position, f64::from(radius) + 2.0), |at, _| {
        is_dry &= area.land.water[at].depth < -0.4 && area.land.heights[at] > 1.5;
    });
    is_dry
}
