//! Villages: where one stands, and what it holds.

mod lanes;
mod plots;

use glam::{DVec2, Vec3};

use super::{Form, Location, LocationKind, Square, Strip, Structure, names, raised};
use crate::{
    noise::{Bounds, curve::smoothstep},
    world::{SampledArea, water::WaterQuery},
};

/// In metres: how far its middle keeps from its square's edges, and the most that it spreads.
const MARGIN: f64 = 330.0;
const REACH: f64 = 150.0;
/// The radius of the open ground in its middle, in metres.
const GREEN: f32 = 7.5;
/// The greatest mean slope that it is built on.
const STEEPEST_GROUND: f32 = 0.27;
const FEWEST_HOUSES: usize = 3;

pub(super) struct Villages {
    pub spacing: f64,
}

struct Spot {
    position: DVec2,
    biome: usize,
    is_by_water: bool,
}

impl LocationKind for Villages {
    fn name(&self) -> &str {
        "village"
    }

    fn spacing(&self) -> f64 {
        self.spacing
    }

    fn plan(&self, square: &Square) -> Option<Location> {
        let spot = best_spot(square)?;
        let (recipe, seed) = (&square.world.plan, square.seed);
        let biome = &recipe.biomes[spot.biome];
        if square.random(0) >= biome.villages.chance {
            return None;
        }
        let land = square.close_up(spot.position, REACH);
        if !is_dry(&land, spot.position, GREEN) {
            return None;
        }
        let middle = raised(spot.position, land.height_at(spot.position));
        let houses = seed.with(1).between(biome.villages.houses.0, biome.villages.houses.1).round();

        let mut village = Location::new(names::village(square, spot.is_by_water), middle);
        village.ways = lanes::grow(&land, middle, houses, seed.with(2));
        village.lay(Strip::disc(middle, GREEN).levelled().trodden().cleared(14.0));
        for ends in village.ways.clone().iter().flat_map(|lane| lane.windows(2)) {
            let lane = Strip::line(ends[0], ends[1], recipe.roads.width);
            village.lay(lane.levelled().trodden().cleared(5.0));
        }
        let lane_half_width = 0.5 * recipe.roads.width;
        let builder = plots::Builder {
            land: &land,
            look: &biome.villages,
            lane_half_width,
            seed: seed.with(3),
        };
        if builder.line_lanes(&mut village, houses as usize) < FEWEST_HOUSES {
            return None;
        }
        let well = Structure::new(
            Form::Well,
            lanes::between(&village.ways, 4.6),
            Vec3::new(1.9, 2.2, 1.9),
        );
        village.build(Structure {
            roof: biome.villages.roofs,
            ..well.coloured(biome.landmarks.stone)
        });
        Some(village)
    }
}

/// The gentlest dry ground, unless some that is nearly as good lies by water.
fn best_spot(square: &Square) -> Option<Spot> {
    const WATERSIDE: f32 = 220.0;
    let land = square.overview(MARGIN, 48.0);
    let waters = square.world.waters(&land.grid, WaterQuery::valleys_with_water(WATERSIDE));
    let rated = land.grid.positions().enumerate().filter_map(|(at, position)| {
        let biome = land.land.weights.strongest(at);
        let shore = waters.at(at).map_or(WATERSIDE, |water| water.shore);
        let is_settled = square.world.plan.biomes[biome].villages.chance > 0.0;
        if !is_settled || shore < 35.0 || land.land.heights[at] < 2.5 {
            return None;
        }
        let (mut slopes, mut count, mut is_by_sea) = (0.0, 0.0, false);
        land.grid.for_each_within(Bounds::around(position, 150.0), |other, there| {
            is_by_sea |= land.land.heights[other] < 0.0;
            if there.distance_squared(position) < 70.0 * 70.0 {
                (slopes, count) = (slopes + land.slopes[other].length(), count + 1.0);
            }
        });
        let (slope, water) =
            (slopes / count, smoothstep(WATERSIDE, 80.0, shore).max(f32::from(is_by_sea)));
        let off_middle = (position.distance(square.centre()) / square.spacing) as f32;
        let merit = 0.07 * water - slope.max(0.03) - 0.08 * off_middle;
        (slope < STEEPEST_GROUND)
            .then_some((merit, Spot { position, biome, is_by_water: water > 0.5 }))
    });
    rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, spot)| spot)
}

/// Whether all the ground within about `radius` stands clear of water.
fn is_dry(land: &SampledArea, position: DVec2, radius: f32) -> bool {
    let mut is_dry = true;
    land.grid.for_each_within(Bounds::around(position, f64::from(radius) + 2.0), |at, _| {
        is_dry &= land.land.water[at].depth < -0.4 && land.land.heights[at] > 1.5;
    });
    is_dry
}
