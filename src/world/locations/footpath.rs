//! Footpaths from the roads to nearby caves and waterfalls. They come after the caves, so they only mark
//! the ground, and never cut into it.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use super::{
    Location, LocationKind, Network, RoadRank, Square, Strip, at_height,
    network::add_signpost,
    road::{Leg, LegEnd},
};
use crate::{noise::Bounds, world::World};

/// Samples further apart than this, in metres, are too coarse to show a footpath.
pub(super) const COARSEST_DETAIL: f64 = 4.0;
/// The width of the squares, in metres: that of the caves' own.
const SQUARE_WIDTH: f64 = 640.0;
/// The nearest and the furthest that a road may be, in metres.
const LENGTHS: std::ops::Range<f64> = 25.0..250.0;
/// How far a path may stray from the box around its ends, in metres.
const CORRIDOR: f64 = 80.0;
/// The least drop of a waterfall that is worth a path, in metres.
const MIN_DROP: f32 = 4.0;

pub(super) struct FootpathKind(pub Arc<Network>);

impl LocationKind for FootpathKind {
    fn name(&self) -> &str {
        "footpath"
    }

    fn spacing(&self) -> f64 {
        SQUARE_WIDTH
    }

    fn plan(&self, square: &Square) -> Option<Location> {
        let (world, bounds) = (square.world, square.bounds());
        // Looking for caves and falls is slow, and most squares in the wild have no road.
        self.0.rough_roads(world, bounds).first()?;
        let mut footpaths = Location::new("", at_height(square.centre(), 0.0));
        for (position, name) in destinations(world, bounds) {
            self.add_path(world, &mut footpaths, position, name);
        }
        (!footpaths.centrelines.is_empty()).then_some(footpaths)
    }
}

impl FootpathKind {
    /// Adds a path from a position to the nearest road, and a signpost there. It is left out if it would
    /// need a bridge, or run through a settlement.
    fn add_path(
        &self,
        world: &World,
        footpaths: &mut Location,
        from: DVec2,
        name: String,
    ) -> Option<()> {
        let around = Bounds::around(from, LENGTHS.end);
        let districts = self.0.districts_near(world, around);
        let legs = districts.iter().flat_map(|district| district.legs_near(world, &self.0, around));
        let junctions =
            legs.flat_map(|leg| leg.junctions().map(move |(index, end)| (leg, index, end)));
        let distance = |end: &LegEnd| end.position.xz().distance(from);
        let (trunk, index, end) = junctions
            .min_by(|a, b| distance(&a.2).total_cmp(&distance(&b.2)))
            .filter(|(.., end)| LENGTHS.contains(&distance(end)))?;

        let height = world.sample_natural(&crate::noise::Grid::point(from)).heights[0];
        let start =
            LegEnd { position: at_height(from, height), heading: Vec2::ZERO, level_for: 0.0 };
        let aim = end.position.xz();
        let bounds = Bounds::enclosing([from, aim]).grown(CORRIDOR);
        let path =
            Leg::route(world, RoadRank::Footpath, (start, &[end], aim), bounds, &self.0.cost_noise);
        let mut sites = districts.iter().flat_map(|district| &district.sites);
        let is_settled = sites.any(|site| bounds.distance_to(site.position) < site.rank.radius());
        if path.has_bridges() || is_settled {
            return None;
        }

        let roads = &world.scaled_recipe.roads;
        for ends in path.points.windows(2) {
            let strip = Strip::line(ends[0], ends[1], RoadRank::Footpath.width(roads));
            footpaths.lay(strip.paved_as_road().cleared(1.0));
        }
        let beside = [index.saturating_sub(2), (index + 2).min(trunk.points.len() - 1)];
        let ways: Vec<(DVec3, _)> = beside.map(|at| (trunk.points[at], None)).into();
        add_signpost(footpaths, (&path.points, Some(name)), ways, 0.5 * trunk.rank.width(roads));
        footpaths.centrelines.push(path.points);
        footpaths.road_ranks.push(RoadRank::Footpath);
        Some(())
    }
}

/// Where to stand by the cave and by the greatest waterfall in some bounds, and their names.
fn destinations(world: &World, bounds: Bounds) -> Vec<(DVec2, String)> {
    let caves = world.cave_placements(bounds.grown(-1.0)).into_iter();
    let caves = caves.filter_map(|cave| Some((cave.path[0].xz(), cave.name()?)));
    let falls =
        world.unedited_waterfalls(bounds).into_iter().filter(|fall| fall.drop() >= MIN_DROP);
    let fall = falls.max_by(|a, b| a.drop().total_cmp(&b.drop())).map(|fall| {
        let downstream = (fall.foot - fall.lip).xz().normalize();
        let bank = downstream * 9.0 + downstream.perp() * f64::from(fall.half_width + 4.0);
        (fall.foot.xz() + bank, world.waterfall_name(fall.lip.xz()))
    });
    caves.chain(fall).collect()
}
