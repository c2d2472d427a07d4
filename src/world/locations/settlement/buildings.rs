//! Places what stands in a settlement, from its hall and its inn down to its lamps.

use std::f32::consts::TAU;

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};

use super::{OUTSKIRTS, builder::Builder};
use crate::{
    noise::{Seed, portable},
    recipe::{Colour, Crop, HouseStyle, Span, Villages},
    world::locations::{
        Form, SettlementRank, Strip, Structure, at_height,
        road::POINT_SPACING,
        village::{
            WELL_SIZE,
            lanes::rotated,
            plots::{is_fence_wanted, plot_strips},
        },
    },
};

/// The limewashes that a town's plastered houses come in, in sRGB.
const LIMEWASHES: [u32; 5] = [0xd8cfb8, 0xcfb383, 0xc9a08a, 0xb9bda6, 0xd5c7a0];
/// The places around the square that are tried.
const SQUARE_FRONTAGES: usize = 28;

/// A place on the edge of a way or of the square, which a building may face.
#[derive(Clone, Copy)]
struct Frontage {
    /// On the way's centreline, or just inside the square.
    point: DVec3,
    /// The unit vector from there toward the building, and the distance to the edge of the paving.
    outward: Vec2,
    half_width: f32,
    seed: Seed,
}

impl Builder<'_> {
    /// How many houses are planned.
    pub fn house_count(&self) -> usize {
        let Span(least, most) = match self.rank {
            SettlementRank::Farm => Span(1.0, 1.0),
            SettlementRank::Hamlet => Span(3.0, 7.0),
            SettlementRank::Village => self.biome.villages.houses,
            SettlementRank::Town => self.recipe.settlements.town_houses,
        };
        self.seed.with(1).between(least, most).round() as usize
    }

    pub fn add_buildings(&mut self, houses: usize) {
        let rank = self.rank as usize;
        let frontages = self.frontages();
        let is_large = self.rank >= SettlementRank::Village;
        let has_hall = self.is_town() || (is_large && self.seed.with(2).unit() < 0.6);
        self.line(frontages.iter(), Form::Hall, has_hall.into());
        self.line(
            frontages.iter().rev().skip(frontages.len() - SQUARE_FRONTAGES).chain(&frontages),
            Form::Inn,
            is_large.into(),
        );
        // A town is built solid. Elsewhere there are gardens between the houses, while there is room.
        let share = if self.is_town() { 1.0 } else { 0.4 };
        let built =
            self.line(frontages.iter().filter(|at| at.seed.unit() < share), Form::House, houses);
        let built =
            built + self.line(frontages.iter(), Form::House, houses.min(3).saturating_sub(built));
        let furthest =
            self.location.structures.iter().map(|own| self.distance_to_centre(own.position.xz()));
        let extent = furthest.fold(0.0, f32::max);
        let outskirts = frontages
            .iter()
            .filter(|at| built < 3 || self.distance_to_centre(at.point.xz()) > 0.7 * extent);
        let outskirts: Vec<_> = outskirts.filter(|at| at.seed.with(9).unit() < 0.5).collect();
        self.line(outskirts.into_iter(), Form::Barn, [2, 1, 2, 3][rank]);
        self.lay_streets();
        let frontages = self.frontages();

        self.furnish_square(Form::Well, 1);
        self.furnish_square(Form::Stall, [0, 0, 2, 9][rank]);
        let grows_grain =
            self.biome.farming.crops.iter().any(|crop| matches!(crop, Crop::Wheat | Crop::Barley));
        if grows_grain && is_large && (self.is_town() || self.seed.with(3).unit() < 0.55) {
            self.add_outlier(Form::Windmill, Vec3::new(6.4, 10.5, 6.4), extent + 16.0, 0);
        }
        for stack in 0..[3, 2, 2, 0][rank] * i64::from(self.biome.farming.reach > 0.0) {
            self.add_outlier(Form::Haystack, Vec3::new(3.2, 3.4, 3.2), extent + 5.0, stack + 1);
        }
        if is_large {
            self.add_lamps(&frontages, 0.75 * extent);
        }
        if !self.is_town() {
            self.add_fences(&frontages[SQUARE_FRONTAGES..]);
        }
    }

    /// Those around the square, and then both sides of every way, from the centre outward.
    fn frontages(&self) -> Vec<Frontage> {
        let centre = self.location.position;
        let seed = self.seed.with(4);
        let around = (0..SQUARE_FRONTAGES).map(|step| {
            let outward = Vec2::from(libm::sincosf(
                TAU * (step as f32 / SQUARE_FRONTAGES as f32 + seed.unit()),
            ));
            let point =
                centre + at_height((outward * (self.rank.square_radius() - 1.0)).as_dvec2(), 0.0);
            (point, outward, 1.0)
        });
        let mut beside = Vec::new();
        for way in &self.ways {
            for (at, points) in way.points.windows(3).enumerate() {
                let side = (points[2] - points[0]).xz().as_vec2().normalize_or(Vec2::X).perp();
                let distance = self.distance_to_centre(points[1].xz());
                if !way.is_bridged[at + 1] && f64::from(distance) < self.rank.radius() {
                    beside.extend(
                        [side, -side]
                            .map(|outward| (distance, (points[1], outward, way.half_width))),
                    );
                }
            }
        }
        beside.sort_by(|a, b| a.0.total_cmp(&b.0));
        let all = around.chain(beside.into_iter().map(|(_, frontage)| frontage));
        let frontages = (0..).zip(all).map(|(index, (point, outward, half_width))| Frontage {
            point,
            outward,
            half_width,
            seed: seed.with(index),
        });
        frontages.collect()
    }

    /// Builds up to `count` of one form, at the first frontages that have room. Returns how many it built.
    fn line<'f>(
        &mut self,
        frontages: impl Iterator<Item = &'f Frontage>,
        form: Form,
        count: usize,
    ) -> usize {
        let (gap, verge) = if self.is_town() { (0.9, 0.9) } else { (3.0, 2.0) };
        let mut built = 0;
        for frontage in frontages {
            if built == count {
                break;
            }
            let building = self.building_at(frontage, form);
            let is_off_square =
                building.distance_to(self.location.position.xz()) > self.rank.square_radius();
            if is_off_square && self.has_room_for(&building, gap, verge) {
                for strip in plot_strips(&building, frontage.point) {
                    self.location.lay(self.paved(strip));
                }
                self.entrances.push(frontage.point);
                self.location.build(building);
                built += 1;
            }
        }
        built
    }

    /// A building of random size, set back from a frontage and facing it.
    fn building_at(
        &self,
        &Frontage { point, outward, half_width, seed }: &Frontage,
        form: Form,
    ) -> Structure {
        let random = |draw, low, high| seed.with(draw).between(low, high);
        let is_central =
            self.is_town() && self.distance_to_centre(point.xz()) < random(7, 50.0, 130.0);
        let size = match form {
            Form::Hall if self.is_town() => Vec3::new(10.5, 8.0, 27.0),
            Form::Hall => Vec3::new(7.0, 5.2, 16.0),
            Form::Inn => Vec3::new(12.6, 5.8, 8.0),
            Form::Barn => {
                Vec3::new(random(2, 10.0, 15.0), random(1, 3.6, 4.4), random(3, 6.5, 8.0))
            }
            _ => {
                let storeys = if is_central { random(0, 2.0, 3.6) } else { random(0, 1.0, 2.5) };
                let eaves = 0.4 + storeys.floor() * random(1, 2.45, 2.7);
                let [long, short] = [random(2, 7.0, 10.5), random(3, 5.0, 6.4)];
                let shows_gable = random(4, 0.0, 1.0) < if is_central { 0.65 } else { 0.3 };
                if shows_gable {
                    Vec3::new(short, eaves, long)
                } else {
                    Vec3::new(long, eaves, short)
                }
            }
        };
        let garden = if self.is_town() { random(5, 1.3, 2.2) } else { random(5, 3.0, 5.0) };
        let position = point.xz() + (outward * (half_width + garden + 0.5 * size.z)).as_dvec2();
        let step = if self.is_town() { 0.2 } else { 0.6 };
        let floor =
            self.area.height_at(position).clamp(point.y as f32 - step, point.y as f32 + step);
        let skew = if self.is_town() { 0.03 } else { 0.12 };
        let building = Structure::new(form, at_height(position, floor), size)
            .facing(rotated(-outward, random(6, -skew, skew)));

        let Villages { style, walls, roofs: roof, .. } = self.biome.villages;
        let stone = self.biome.landmarks.stone;
        let limewash = Colour::hex(LIMEWASHES[portable::index(seed.with(8), LIMEWASHES.len())]);
        let (style, walls) = match (form, style) {
            (_, HouseStyle::Adobe) => (style, walls),
            (Form::Hall, _) => (HouseStyle::Stone, stone),
            (Form::Barn, HouseStyle::Timber) => (HouseStyle::Boards, Colour::hex(0x6d573f)),
            (Form::House, _) if random(10, 0.0, 1.0) < 0.14 => (HouseStyle::Stone, stone),
            (Form::House, HouseStyle::Timber | HouseStyle::Stone)
                if is_central && random(11, 0.0, 1.0) < 0.7 =>
            {
                (HouseStyle::Timber, limewash)
            }
            _ => (style, walls),
        };
        Structure { style, walls, roof, ..building }
    }

    /// Puts up to `count` wells or stalls on the square, facing its middle.
    fn furnish_square(&mut self, form: Form, count: usize) {
        const SPOTS: usize = 40;
        let centre = self.location.position;
        let radius = self.rank.square_radius();
        let (size, distance) = match form {
            Form::Well => (WELL_SIZE, (0.42 * radius).max(4.8)),
            _ => (Vec3::new(2.8, 2.3, 1.5), 0.74 * radius),
        };
        let last = self.location.structures.len() + count;
        // A stride that shares no factor with the count spreads the first few all round.
        for spot in (0..SPOTS).map(|step| step * 17 % SPOTS) {
            let outward = Vec2::from(libm::sincosf(TAU * spot as f32 / SPOTS as f32));
            let foot = centre + at_height((outward * distance).as_dvec2(), 0.0);
            let structure = Structure::new(form, foot, size)
                .facing(-outward)
                .coloured(self.biome.landmarks.stone);
            if self.location.structures.len() < last && self.has_room_for(&structure, 1.6, 0.1) {
                self.location.build(Structure { roof: self.biome.villages.roofs, ..structure });
            }
        }
    }

    /// Puts a windmill on the highest level ground about `distance` metres out, or a haystack on any.
    fn add_outlier(&mut self, form: Form, size: Vec3, distance: f32, number: i64) {
        let distance = distance.min((self.rank.radius() + OUTSKIRTS) as f32 - 10.0);
        let candidates = (0..24).filter_map(|attempt| {
            let seed = self.seed.with(5).with(number).with(attempt);
            let offset =
                seed.jitter().normalize_or(Vec2::X) * distance * seed.with(0).between(0.8, 1.0);
            let position = self.location.position.xz() + offset.as_dvec2();
            // Its sails face the usual wind.
            let structure =
                Structure::new(form, at_height(position, self.area.height_at(position)), size)
                    .facing(Vec2::new(-0.9, 0.42));
            let is_level = self.area.slope_at(position).length() < 0.2;
            (is_level && self.has_room_for(&structure, 1.2 * size.x, 3.0)).then_some(structure)
        });
        let mut candidates = candidates.take(if form == Form::Windmill { usize::MAX } else { 1 });
        let first = candidates.next();
        let Some(best) = first
            .into_iter()
            .chain(candidates)
            .max_by(|a, b| a.position.y.total_cmp(&b.position.y))
        else {
            return;
        };
        self.location
            .lay(Strip::disc(best.position, 0.6 * size.x).levelled().cleared(1.4 * size.x));
        let Villages { style, walls, roofs: roof, .. } = self.biome.villages;
        self.location.build(Structure { style, walls, roof, ..best });
    }

    /// Puts lamps around the square and along the ways, out to `reach` metres.
    fn add_lamps(&mut self, frontages: &[Frontage], reach: f32) {
        /// In metres.
        const SPACING: f64 = 21.0;
        let first = self.location.structures.len();
        for &Frontage { point, outward, half_width, .. } in frontages {
            let foot = point + at_height((outward * (half_width + 0.45)).as_dvec2(), 0.0);
            let lamp =
                Structure::new(Form::Lamp, foot, Vec3::new(0.16, 3.1, 0.16)).facing(-outward);
            let lamps = &self.location.structures[first..];
            let is_dark = lamps.iter().all(|other| other.position.distance(foot) > SPACING);
            let is_before_door = |house: &Structure| {
                house.point(house.door_offset(), 0.5 * house.size.z + 1.0).distance(foot.xz()) < 2.0
            };
            if is_dark
                && self.distance_to_centre(foot.xz()) < reach
                && !self.location.structures.iter().any(is_before_door)
                && self.has_room_for(&lamp, 0.5, 0.2)
            {
                self.location.build(lamp);
            }
        }
    }

    fn add_fences(&mut self, frontages: &[Frontage]) {
        let fences = frontages.iter().map(|&Frontage { point, outward, half_width, .. }| {
            let foot = point + at_height((outward * (half_width + 0.9)).as_dvec2(), 0.0);
            Structure::new(Form::Fence, foot, Vec3::new(POINT_SPACING, 1.0, 0.12)).facing(-outward)
        });
        let fences: Vec<_> = fences
            .filter(|fence| {
                is_fence_wanted(fence, &self.location) && self.has_room_for(fence, 0.2, 0.4)
            })
            .collect();
        self.location.structures.extend(fences);
    }
}
