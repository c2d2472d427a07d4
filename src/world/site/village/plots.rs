//! Houses and fences along a village's lanes.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};

use super::{GREEN, is_dry, lanes::turned};
use crate::{
    noise::Seed,
    recipe::Villages,
    world::{
        SampledArea,
        site::{Form, Location, Strip, Structure, raised, road::STEP},
    },
};

/// This many points at a lane's end have no house beside them, so that a road can come in.
const OPEN_END: usize = 3;
/// The most that a floor lies above or below the land, in metres.
const DEEPEST_CUT: f32 = 3.0;

pub(super) struct Builder<'a> {
    pub land: &'a SampledArea,
    pub look: &'a Villages,
    pub lane_half_width: f32,
    pub seed: Seed,
}

/// One side of one point of a lane.
struct Frontage {
    point: DVec3,
    away: Vec2,
    seed: Seed,
}

impl Builder<'_> {
    /// Builds outward from the green, and tells how many houses found room.
    pub fn line_lanes(&self, village: &mut Location, wanted: usize) -> usize {
        let frontages = self.frontages(&village.ways);
        for frontage in frontages.iter().filter(|frontage| frontage.seed.unit() < 0.42) {
            let house = self.house(frontage);
            if village.structures.len() < wanted && self.has_room(&house, village) {
                lay_plot(village, &house, frontage.point);
                village.build(house);
            }
        }
        let houses = village.structures.len();
        let fences = frontages.iter().map(|frontage| self.fence(frontage));
        let fences: Vec<_> = fences.filter(|fence| self.suits_a_fence(fence, village)).collect();
        village.structures.extend(fences);
        houses
    }

    fn frontages(&self, lanes: &[Vec<DVec3>]) -> Vec<Frontage> {
        let (mut frontages, longest) = (Vec::new(), lanes.iter().map(Vec::len).max().unwrap_or(0));
        for step in 3..longest {
            for lane in lanes.iter().filter(|lane| step + OPEN_END < lane.len()) {
                let side = (lane[step + 1] - lane[step - 1]).xz().as_vec2().normalize().perp();
                for away in [side, -side] {
                    let seed = self.seed.with(frontages.len() as i64);
                    frontages.push(Frontage { point: lane[step], away, seed });
                }
            }
        }
        frontages
    }

    fn house(&self, &Frontage { point, away, seed }: &Frontage) -> Structure {
        let draw = |which, low, high| seed.with(which).between(low, high);
        let eaves = if draw(0, 0.0, 1.0) < 0.35 { draw(1, 5.0, 5.5) } else { draw(1, 2.8, 3.2) };
        let (long, short) = (draw(2, 7.0, 10.5), draw(3, 5.0, 6.4));
        // Some turn their gables to the lane.
        let size = if draw(4, 0.0, 1.0) < 0.3 {
            Vec3::new(short, eaves, long)
        } else {
            Vec3::new(long, eaves, short)
        };
        let setback = self.lane_half_width + draw(5, 3.2, 5.0) + 0.5 * size.z;
        let position = point.xz() + (away * setback).as_dvec2();
        let floor = self.land.height_at(position).clamp(point.y as f32 - 0.5, point.y as f32 + 0.7);
        let Villages { style, walls, roofs: roof, .. } = *self.look;
        let house = Structure::new(Form::House, raised(position, floor), size);
        Structure { style, walls, roof, ..house.facing(turned(-away, draw(6, -0.12, 0.12))) }
    }

    fn has_room(&self, house: &Structure, village: &Location) -> bool {
        let position = house.position.xz();
        let lanes = village.ways.iter().flatten();
        (self.land.height_at(position) - house.position.y as f32).abs() < DEEPEST_CUT
            && is_dry(self.land, position, radius(house))
            && outside(house, village.position.xz()) > GREEN + 1.5
            && lanes
                .into_iter()
                .all(|point| outside(house, point.xz()) > self.lane_half_width + 2.4)
            && village.structures.iter().all(|other| {
                other.position.xz().distance(position) as f32 > radius(house) + radius(other) + 1.5
            })
    }

    fn fence(&self, &Frontage { point, away, .. }: &Frontage) -> Structure {
        let position = point.xz() + (away * (self.lane_half_width + 0.9)).as_dvec2();
        Structure::new(Form::Fence, raised(position, point.y as f32), Vec3::new(STEP, 1.0, 0.12))
            .facing(-away)
    }

    /// They run between the houses, and leave the way to each door open.
    fn suits_a_fence(&self, fence: &Structure, village: &Location) -> bool {
        let position = fence.position.xz();
        let nearest =
            village.structures.iter().filter(|house| house.facing.dot(fence.facing) > 0.7);
        let nearest = nearest.map(|house| {
            let offset = (position - house.position.xz()).as_vec2();
            (offset.length(), offset.dot(house.facing.perp()).abs())
        });
        position.distance(village.position.xz()) as f32 > GREEN + 7.0
            && nearest
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .is_some_and(|(distance, aside)| aside > 3.4 && distance < 16.0)
    }
}

fn lay_plot(village: &mut Location, house: &Structure, lane: DVec3) {
    let (size, front) = (house.size, raised(house.facing.as_dvec2(), 0.0));
    let (axis, long, short) = if size.x > size.z {
        (front.cross(DVec3::Y), size.x, size.z)
    } else {
        (front, size.z, size.x)
    };
    let half = axis * f64::from(0.5 * long - 1.6);
    let plot = Strip::line(house.position - half, house.position + half, short + 1.4);
    village.lay(plot.levelled().trodden().cleared(6.5));
    village.lay(Strip::line(house.position + front * f64::from(0.5 * size.z), lane, 1.5).trodden());
}

fn radius(house: &Structure) -> f32 {
    0.5 * house.size.xz().length()
}

/// How far a position is from a house's walls.
fn outside(house: &Structure, position: DVec2) -> f32 {
    let offset = (position - house.position.xz()).as_vec2();
    let local = Vec2::new(offset.dot(house.facing.perp()), offset.dot(house.facing));
    (local.abs() - 0.5 * house.size.xz()).max(Vec2::ZERO).length()
}
