//! Draws roads, buildings, cave mouths and great waterfalls over a map.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::{
    noise::{Bounds, Grid, curve::smoothstep},
    recipe::Colour,
    world::{
        World,
        locations::{Form, RoadRank, SettlementRank, Structure, VILLAGE_STAGE},
    },
};

/// Symbols are drawn only on maps whose pixels are at most this many metres wide.
const MAX_PIXEL_SIZE: f64 = 26.0;

/// Up to this width, a map still shows the plan of a network.
const MAX_OVERVIEW_PIXEL_SIZE: f64 = 80.0;

pub(crate) const HIGHWAY: Colour = Colour::hex(0xf0b95c);
pub(crate) const FOOTPATH: Colour = Colour::hex(0x8a4a32);
pub(crate) const ROAD: Colour = Colour::hex(0xf2e2b6);
pub(crate) const HOUSE: Colour = Colour::hex(0x9c3a26);
pub(crate) const LANDMARK: Colour = Colour::hex(0x6b4aa0);
pub(crate) const CAVE_MOUTH: Colour = Colour::hex(0x15100e);
pub(crate) const WATERFALL: Colour = Colour::hex(0x1f7fd6);
const RING: Colour = Colour::hex(0xebebeb);

/// A waterfall is shown if its drop times its width is at least this many square metres.
const GREAT_FALL_AREA: f32 = 60.0;

/// Sizes in pixels. Roads and buildings have a minimum, so that they show on coarse maps.
const MIN_ROAD_HALF_WIDTH: f64 = 0.6;
const MIN_BUILDING_RADIUS: f64 = 0.7;
const RING_RADIUS: f64 = 3.1;
const DOT_RADIUS: f64 = 2.2;

/// Pixels to draw on, with positions and widths given in world metres.
struct Canvas<'a> {
    /// The position of each pixel. Its `detail` is the width of one.
    grid: &'a Grid,
    pixels: &'a mut [[u8; 3]],
}

/// Draws the symbols over `pixels`, which has an sRGB colour for each sample of `grid`.
pub(super) fn draw(world: &World, grid: &Grid, pixels: &mut [[u8; 3]]) {
    let pixel_size = grid.detail;
    let mut canvas = Canvas { grid, pixels };
    // The symbol of something just outside can reach in.
    let search_bounds = grid.bounds().grown(5.0 * pixel_size + 10.0);
    if pixel_size > MAX_PIXEL_SIZE {
        if pixel_size <= MAX_OVERVIEW_PIXEL_SIZE {
            canvas.draw_overview(world, search_bounds);
        }
        return;
    }
    let locations: Vec<_> = world.locations(search_bounds).collect();

    for (_, location) in &locations {
        for (index, way) in location.centrelines.iter().enumerate() {
            let rank = location.road_ranks.get(index).copied();
            let width =
                rank.map_or(world.recipe().roads.width, |rank| rank.width(&world.recipe().roads));
            let (least, colour) = style_of(rank);
            canvas.draw_road(way, (0.5 * f64::from(width)).max(least * pixel_size), colour);
        }
    }
    for (stage, location) in &locations {
        let colour = if *stage == VILLAGE_STAGE { HOUSE } else { LANDMARK };
        for structure in &location.structures {
            if !matches!(structure.form, Form::Fence | Form::Lamp | Form::Signpost | Form::Haystack)
            {
                canvas.draw_building(structure, colour);
            }
        }
        let is_landmark = *stage != VILLAGE_STAGE && !world.is_stage_of_ways(*stage);
        if is_landmark {
            canvas.draw_ringed_dot(location.position.xz(), LANDMARK);
        }
    }
    for cave in world.cave_placements(search_bounds) {
        canvas.draw_ringed_dot(cave.mouth(), CAVE_MOUTH);
    }
    for fall in world.waterfalls(search_bounds) {
        if 2.0 * fall.half_width * fall.drop() >= GREAT_FALL_AREA {
            canvas.draw_ringed_dot(fall.lip.xz(), WATERFALL);
        }
    }
}

/// The least half width in pixels, and the colour, of a road of some rank or of none.
fn style_of(rank: Option<RoadRank>) -> (f64, Colour) {
    match rank {
        Some(RoadRank::Highway) => (1.6 * MIN_ROAD_HALF_WIDTH, HIGHWAY),
        Some(RoadRank::Lane) | None => (MIN_ROAD_HALF_WIDTH, ROAD),
        Some(RoadRank::Track) => (0.6 * MIN_ROAD_HALF_WIDTH, ROAD),
        Some(RoadRank::Footpath) => (0.6 * MIN_ROAD_HALF_WIDTH, FOOTPATH),
    }
}

impl Canvas<'_> {
    /// Draws a network's highways, lanes, towns and villages from its plan, with no road routed.
    fn draw_overview(&mut self, world: &World, bounds: Bounds) {
        let Some(network) = world.network() else { return };
        let pixel_size = self.grid.detail;
        for (rank, line) in
            network.rough_roads(world, bounds).into_iter().filter(|road| road.0 >= RoadRank::Lane)
        {
            let (half_width, colour) = style_of(Some(rank));
            for ends in line.windows(2) {
                self.draw_capsule([ends[0], ends[1]], 0.6 * half_width * pixel_size, colour);
            }
        }
        for site in network.sites_in(world, bounds) {
            match site.rank {
                SettlementRank::Town => self.draw_ringed_dot(site.position, HOUSE),
                SettlementRank::Village => {
                    self.draw_capsule([site.position; 2], 1.2 * pixel_size, HOUSE)
                }
                _ => {}
            }
        }
    }

    /// Draws a polyline through every other one of `points`, and the last.
    fn draw_road(&mut self, points: &[DVec3], half_width: f64, colour: Colour) {
        let points: Vec<_> = points.iter().step_by(2).chain(points.last()).collect();
        for ends in points.windows(2) {
            self.draw_capsule([ends[0].xz(), ends[1].xz()], half_width, colour);
        }
    }

    /// Draws a structure as the capsule that fits its footprint.
    fn draw_building(&mut self, structure: &Structure, colour: Colour) {
        let radius = 0.5 * f64::from(structure.size.xz().min_element());
        // One of these is zero, so the capsule lies along the longer side.
        let forward = structure.facing.as_dvec2() * (0.5 * f64::from(structure.size.z) - radius);
        let sideways =
            structure.facing.perp().as_dvec2() * (0.5 * f64::from(structure.size.x) - radius);
        let half_axis = forward + sideways;
        let centre = structure.position.xz();
        let drawn_radius = radius.max(MIN_BUILDING_RADIUS * self.grid.detail);
        self.draw_capsule([centre - half_axis, centre + half_axis], drawn_radius, colour);
    }

    fn draw_ringed_dot(&mut self, centre: DVec2, colour: Colour) {
        self.draw_capsule([centre; 2], RING_RADIUS * self.grid.detail, RING);
        self.draw_capsule([centre; 2], DOT_RADIUS * self.grid.detail, colour);
    }

    /// Draws an anti-aliased line with round ends.
    fn draw_capsule(&mut self, [from, to]: [DVec2; 2], radius: f64, colour: Colour) {
        let pixel_size = self.grid.detail;
        let axis = to - from;
        let bounds = Bounds::enclosing([from, to]).grown(radius + pixel_size);
        self.grid.for_each_within(bounds, |index, position| {
            let along = (position - from).dot(axis) / axis.length_squared().max(1e-9);
            let nearest = from + axis * along.clamp(0.0, 1.0);
            let pixels_outside = (position.distance(nearest) - radius) / pixel_size;
            let coverage = smoothstep(0.5, -0.5, pixels_outside as f32);
            let blended = Colour(self.pixels[index]).linear().lerp(colour.linear(), coverage);
            self.pixels[index] = Colour::from_linear(blended).0;
        });
    }
}
