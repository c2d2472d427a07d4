//! Draws roads, buildings, cave mouths and great waterfalls over a map.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::{
    noise::{Bounds, Grid, curve::smoothstep},
    recipe::Colour,
    world::{
        World,
        locations::{Form, ROAD_STAGE, Structure, VILLAGE_STAGE},
    },
};

/// Symbols are drawn only on maps whose pixels are at most this many metres wide.
pub(crate) const MAX_PIXEL_SIZE: f64 = 26.0;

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
    if pixel_size > MAX_PIXEL_SIZE {
        return;
    }
    let mut canvas = Canvas { grid, pixels };
    // The symbol of something just outside can reach in.
    let search_bounds = grid.bounds().grown(5.0 * pixel_size + 10.0);
    let locations: Vec<_> = world.locations(search_bounds).collect();

    let road_half_width =
        (0.5 * f64::from(world.recipe().roads.width)).max(MIN_ROAD_HALF_WIDTH * pixel_size);
    for way in locations.iter().flat_map(|(_, location)| &location.centrelines) {
        canvas.draw_road(way, road_half_width);
    }
    for (stage, location) in &locations {
        let colour = if *stage == VILLAGE_STAGE { HOUSE } else { LANDMARK };
        for structure in &location.structures {
            if structure.form != Form::Fence {
                canvas.draw_building(structure, colour);
            }
        }
        let is_landmark = *stage > ROAD_STAGE;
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

impl Canvas<'_> {
    /// Draws a polyline through every other one of `points`, and the last.
    fn draw_road(&mut self, points: &[DVec3], half_width: f64) {
        let points: Vec<_> = points.iter().step_by(2).chain(points.last()).collect();
        for ends in points.windows(2) {
            self.draw_capsule([ends[0].xz(), ends[1].xz()], half_width, ROAD);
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
