//! Lays out the farms, hamlets, villages and towns of a network.
//!
//! The roads are there first, and meet in a square. `streets` adds more ways, and `harbour` a quay. Then
//! `buildings` lines them all, as far as `builder` finds room.

mod builder;
mod buildings;
mod harbour;
mod streets;

use std::sync::Arc;

use builder::{Builder, Way};
use glam::Vec3Swizzles;

use super::{Location, LocationKind, Network, SettlementRank, Square, Strip, network::Setting};
use crate::noise::Bounds;

/// How far beyond a settlement's radius anything of it may stand, in metres.
const OUTSKIRTS: f64 = 44.0;
/// The least distance to which the land is sampled for a harbour, in metres.
const HARBOUR_REACH: f64 = 200.0;

pub(super) struct SettlementKind(pub Arc<Network>);

impl LocationKind for SettlementKind {
    fn name(&self) -> &str {
        "village"
    }

    fn spacing(&self) -> f64 {
        self.0.square_width
    }

    fn plan(&self, square: &Square) -> Option<Location> {
        let world = square.world;
        let district = self.0.district_of_square(world, square.cell);
        let site = district.site_in(square.cell)?;
        let centre = district.centre_of(world, site);
        let recipe = &*world.scaled_recipe;
        let has_quay = site.setting == Setting::Harbour && site.rank > SettlementRank::Farm;
        let reach =
            (site.rank.radius() + OUTSKIRTS).max(if has_quay { HARBOUR_REACH } else { 0.0 });

        let around = Bounds::around(centre.xz(), reach);
        let mut ways = Vec::new();
        for leg in district.legs_near(world, &self.0, around) {
            let half_width = 0.5 * leg.rank.width(&recipe.roads);
            let indices: Vec<_> = (0..leg.points.len()).collect();
            let is_near = |at: usize| around.contains(leg.points[at].xz());
            for run in
                indices.chunk_by(|&a, &b| is_near(a) == is_near(b)).filter(|run| is_near(run[0]))
            {
                let points = run.iter().map(|&at| leg.points[at]).collect();
                let is_bridged = run.iter().map(|&at| leg.is_by_bridge(at, 1)).collect();
                ways.push(Way { points, half_width, is_bridged, is_street: false });
            }
        }

        let mut location = Location::new(site.name.clone(), centre);
        location.rank = Some(site.rank);
        let mut builder = Builder {
            recipe,
            biome: &recipe.biomes[site.biome],
            area: square.sample_detailed(centre.xz(), reach),
            rank: site.rank,
            seed: square.seed,
            ways,
            entrances: Vec::new(),
            location,
        };
        let middle = Strip::disc(centre, site.rank.square_radius()).levelled().cleared(12.0);
        builder.location.lay(builder.paved(middle));
        if has_quay {
            builder.add_harbour();
        }
        let houses = builder.house_count();
        builder.add_streets(houses);
        builder.add_buildings(houses);
        Some(builder.location)
    }
}
