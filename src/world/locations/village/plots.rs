//! Places houses and fences along a village's lanes.

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};

use super::{GREEN_RADIUS, is_dry, lanes::rotated};
use crate::{
    noise::Seed,
    recipe::Villages,
    world::{
        SampledArea,
        locations::{Form, Location, Strip, Structure, at_height, road::POINT_SPACING},
    },
};

/// This many points at a lane's start have nothing beside them, as they are on or by the green.
const OPEN_START: usize = 3;
/// This many points at a lane's end have nothing beside them, so that a road can come in.
const OPEN_END: usize = 3;
/// The share of frontages at which a house is tried.
const HOUSE_CHANCE: f32 = 0.42;
/// The most that a floor lies above or below the land, in metres.
const MAX_CUT: f32 = 3.0;
/// The least gaps from a house to the green, a lane and another house, in metres.
const GAP_TO_GREEN: f32 = 1.5;
const GAP_TO_LANE: f32 = 2.4;
const GAP_TO_HOUSE: f32 = 1.5;

/// Chooses and builds the houses and fences of one village.
pub(super) struct PlotPlanner<'a> {
    pub area: &'a SampledArea,
    pub settings: &'a Villages,
    pub lane_half_width: f32,
    pub seed: Seed,
}

/// One side of one point of a lane, where a house or a fence may stand.
struct Frontage {
    /// On the lane's centreline.
    point: DVec3,
    /// The unit vector from the lane toward this side.
    outward: Vec2,
    seed: Seed,
}

impl PlotPlanner<'_> {
    /// Adds up to `max_houses` houses along the lanes, from the green outward, and then fences between
    /// them. Returns how many houses found room.
    pub fn build_along_lanes(&self, village: &mut Location, max_houses: usize) -> usize {
        let frontages = self.frontages(&village.centrelines);
        for frontage in frontages.iter().filter(|frontage| frontage.seed.unit() < HOUSE_CHANCE) {
            let house = self.house_at(frontage);
            if village.structures.len() < max_houses && self.has_room_for(&house, village) {
                village
                    .strips
                    .extend(plot_strips(&house, frontage.point).map(Strip::paved_as_road));
                village.build(house);
            }
        }
        let houses = village.structures.len();
        let fences = frontages.iter().map(|frontage| self.fence_at(frontage));
        let fences: Vec<_> = fences.filter(|fence| is_fence_wanted(fence, village)).collect();
        village.structures.extend(fences);
        houses
    }

    /// Both sides of every point of the lanes that may be built on, nearest the green first.
    fn frontages(&self, lanes: &[Vec<DVec3>]) -> Vec<Frontage> {
        let longest = lanes.iter().map(Vec::len).max().unwrap_or(0);
        let mut frontages = Vec::new();
        for step in OPEN_START..longest {
            for lane in lanes.iter().filter(|lane| step + OPEN_END < lane.len()) {
                let side = (lane[step + 1] - lane[step - 1]).xz().as_vec2().normalize().perp();
                for outward in [side, -side] {
                    let seed = self.seed.with(frontages.len() as i64);
                    frontages.push(Frontage { point: lane[step], outward, seed });
                }
            }
        }
        frontages
    }

    /// A house of random size, set back from a frontage and facing its lane.
    fn house_at(&self, &Frontage { point, outward, seed }: &Frontage) -> Structure {
        let random = |draw, low, high| seed.with(draw).between(low, high);
        let has_two_storeys = random(0, 0.0, 1.0) < 0.35;
        let eaves = if has_two_storeys { random(1, 5.0, 5.5) } else { random(1, 2.8, 3.2) };
        let long = random(2, 7.0, 10.5);
        let short = random(3, 5.0, 6.4);
        let gable_faces_lane = random(4, 0.0, 1.0) < 0.3;
        let size = if gable_faces_lane {
            Vec3::new(short, eaves, long)
        } else {
            Vec3::new(long, eaves, short)
        };

        let setback = self.lane_half_width + random(5, 3.2, 5.0) + 0.5 * size.z;
        let position = point.xz() + (outward * setback).as_dvec2();
        let lane_height = point.y as f32;
        let floor = self.area.height_at(position).clamp(lane_height - 0.5, lane_height + 0.7);
        let facing = rotated(-outward, random(6, -0.12, 0.12));

        let Villages { style, walls, roofs: roof, .. } = *self.settings;
        let house = Structure::new(Form::House, at_height(position, floor), size).facing(facing);
        Structure { style, walls, roof, ..house }
    }

    /// Whether a house is on dry ground near its floor's height, and clear of the green, the lanes and
    /// the other houses.
    fn has_room_for(&self, house: &Structure, village: &Location) -> bool {
        let position = house.position.xz();
        let is_clear_of_lane =
            |point: &DVec3| house.distance_to(point.xz()) > self.lane_half_width + GAP_TO_LANE;
        let is_clear_of_house = |other: &Structure| {
            let distance = other.position.xz().distance(position) as f32;
            distance > bounding_radius(house) + bounding_radius(other) + GAP_TO_HOUSE
        };
        (self.area.height_at(position) - house.position.y as f32).abs() < MAX_CUT
            && is_dry(self.area, position, bounding_radius(house))
            && house.distance_to(village.position.xz()) > GREEN_RADIUS + GAP_TO_GREEN
            && village.centrelines.iter().flatten().all(is_clear_of_lane)
            && village.structures.iter().all(is_clear_of_house)
    }

    /// One length of fence at the edge of a frontage's lane.
    fn fence_at(&self, &Frontage { point, outward, .. }: &Frontage) -> Structure {
        let position = point.xz() + (outward * (self.lane_half_width + 0.9)).as_dvec2();
        let size = Vec3::new(POINT_SPACING, 1.0, 0.12);
        Structure::new(Form::Fence, at_height(position, point.y as f32), size).facing(-outward)
    }
}

/// Whether a fence is away from the green, near a house on its side of the lane, and out of the way
/// to that house's door.
pub(in crate::world::locations) fn is_fence_wanted(fence: &Structure, village: &Location) -> bool {
    /// In metres.
    const FENCE_TO_GREEN: f32 = 7.0;
    const MAX_TO_HOUSE: f32 = 16.0;
    const GATEWAY_HALF_WIDTH: f32 = 3.4;
    let position = fence.position.xz();
    let same_side = village.structures.iter().filter(|house| house.facing.dot(fence.facing) > 0.7);
    let distances = same_side.map(|house| {
        let offset = (position - house.position.xz()).as_vec2();
        (offset.length(), offset.dot(house.facing.perp()).abs())
    });
    let Some((to_house, beside_door)) = distances.min_by(|a, b| a.0.total_cmp(&b.0)) else {
        return false;
    };
    let to_centre = position.distance(village.position.xz()) as f32;
    to_centre > GREEN_RADIUS + FENCE_TO_GREEN
        && beside_door > GATEWAY_HALF_WIDTH
        && to_house < MAX_TO_HOUSE
}

/// The level, clear ground under a house, and the path from its door to `lane_point`. Both are to be paved.
pub(in crate::world::locations) fn plot_strips(house: &Structure, lane_point: DVec3) -> [Strip; 2] {
    let size = house.size;
    let front = at_height(house.facing.as_dvec2(), 0.0);
    let (long_axis, long, short) = if size.x > size.z {
        (front.cross(DVec3::Y), size.x, size.z)
    } else {
        (front, size.z, size.x)
    };
    let to_end = long_axis * f64::from(0.5 * long - 1.6);
    let plot = Strip::line(house.position - to_end, house.position + to_end, short + 1.4);
    let door = house.position + front * f64::from(0.5 * size.z);
    [plot.levelled().cleared(6.5), Strip::line(door, lane_point, 1.5)]
}

/// The radius of the circle through the corners of a house's footprint, in metres.
pub(in crate::world::locations) fn bounding_radius(house: &Structure) -> f32 {
    0.5 * house.size.xz().length()
}
