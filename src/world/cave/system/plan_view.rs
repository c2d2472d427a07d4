//! A system in plan view: the floor, the cross-section, the water and the light at each column.

use glam::{DVec2, DVec3, I64Vec2, Vec2, Vec3Swizzles};

use super::{Hall, PASSAGE_REACH, Station, System, column_bounds, project};
use crate::{
    noise::{
        Bounds, Fractal,
        curve::{lerp, smoothstep, square},
    },
    world::{
        cave::volume::{CaveWater, Column},
        lattice::patch::CellRange,
    },
};

/// How far along a passage the last daylight reaches, in metres.
const DAYLIGHT_REACH: f32 = 48.0;
/// A passage this near to the open air, in metres, may break through the surface.
const PORCH_LENGTH: f32 = 16.0;
/// The half width of a stream, and the depths of its bed and of a pool's, in metres.
const STREAM_HALF_WIDTH: f32 = 0.95;
const STREAM_DEPTH: f32 = 0.3;
const POOL_DEPTH: f32 = 0.7;

/// How one column is carved. Lengths are in metres.
#[derive(Clone, Copy, Default)]
pub(super) struct Section {
    /// `None` where it is all rock.
    pub floor: Option<f32>,
    /// The floor of the passage or hall, without its pools and mounds.
    pub base: f32,
    /// The size of the nearest passage.
    pub half_width: f32,
    pub height: f32,
    /// The index of the hall that it is in.
    pub hall: Option<usize>,
    /// The distance to the wall of the nearest shaft, negative inside it.
    pub to_shaft: f32,
    /// Whether the air may reach the surface.
    pub is_open: bool,
    pub column: Column,
}

/// The parts of a system that lie near some columns.
pub(super) struct PlanView<'a> {
    system: &'a System,
    segments: Vec<&'a [Station]>,
    stream: Vec<&'a [DVec3]>,
    /// The column and the height of each cluster of crystals.
    crystals: Vec<(I64Vec2, f32)>,
    size_noise: Fractal,
    flowstone_noise: Fractal,
    bump_noise: Fractal,
}

impl<'a> PlanView<'a> {
    pub fn new(system: &'a System, columns: CellRange) -> Self {
        let near: Bounds = column_bounds(columns).grown(PASSAGE_REACH + 4.0);
        let segments = system.passages.iter().flat_map(|passage| passage.windows(2));
        Self {
            system,
            segments: segments.filter(|ends| near.contains(ends[0].position.xz())).collect(),
            stream: system
                .stream
                .windows(2)
                .filter(|ends| near.grown(9.0).contains(ends[0].xz()))
                .collect(),
            crystals: system.halls.iter().flat_map(crystal_clusters).collect(),
            size_noise: Fractal::new(system.seed.named("size"), 26.0, 2),
            flowstone_noise: Fractal::new(system.seed.named("flowstone"), 11.0, 2),
            bump_noise: Fractal::new(system.seed.named("bumps"), 6.0, 2),
        }
    }

    pub fn section(&self, column: I64Vec2) -> Section {
        let position = column.as_dvec2();
        let mut section = self.passage_section(position);
        let distance = |hall: &Hall| hall.centre.xz().distance(position) as f32;
        section.hall = self.system.halls.iter().position(|hall| distance(hall) < hall.radius + 1.5);
        if let Some(hall) = section.hall.map(|hall| &self.system.halls[hall]) {
            section.floor = Some(hall.centre.y as f32);
        }
        section.to_shaft = f32::MAX;
        for shaft in &self.system.shafts {
            let to_wall = shaft.foot.xz().distance(position) as f32 - shaft.radius;
            section.to_shaft = section.to_shaft.min(to_wall);
            let light =
                0.85 * smoothstep(15.0, 0.0, to_wall) / (1.0 + square(to_wall.max(0.0) / 2.5));
            section.column.daylight = section.column.daylight.max(light);
        }
        section.base = section.floor.unwrap_or_default();
        self.shape_floor(position, &mut section);
        self.add_water(position, &mut section);
        for &(root, height) in &self.crystals {
            let distance = (root - column).as_vec2().length();
            let light =
                smoothstep(13.0, 0.0, distance) * 0.22 * height / (1.0 + square(distance / 2.5));
            section.column.glow = (section.column.glow + light).min(1.0);
            if root == column && section.column.to_path > 1.5 + 0.8 * height {
                section.column.crystals = height;
            }
        }
        section
    }

    /// The section that the passages alone give a position. Those near it are blended by inverse distance.
    fn passage_section(&self, position: DVec2) -> Section {
        let reach = PASSAGE_REACH as f32;
        let (mut to_path, mut to_open_air) = (reach, f32::MAX);
        let (mut total, mut floor) = (0.0, 0.0);
        for ends in &self.segments {
            let (share, distance) =
                project(position, [ends[0].position.xz(), ends[1].position.xz()]);
            if distance < to_path {
                to_path = distance;
                to_open_air = lerp(ends[0].to_open_air, ends[1].to_open_air, share).min(1e3);
            }
            if distance < reach {
                let weight = f64::from(square(square((1.0 - distance / reach) / (distance + 1.0))));
                total += weight;
                floor += weight * ends[0].position.lerp(ends[1].position, share.into()).y;
            }
        }
        let size = self.size_noise.at(position) * smoothstep(2.0, 20.0, to_open_air);
        let falloff = 1.0 + square((to_open_air - 3.0).clamp(0.0, 1e3) / 6.0);
        let daylight = smoothstep(DAYLIGHT_REACH, 0.0, to_open_air) / falloff;
        Section {
            floor: (total > 0.0).then(|| (floor / total) as f32),
            // A passage is either a wide, low gallery or a high, narrow rift.
            half_width: (3.4 + 2.6 * size + 0.7 * smoothstep(14.0, 2.0, to_open_air))
                .clamp(2.4, 4.8),
            height: (5.6 - 4.0 * size).clamp(4.2, 8.0),
            is_open: to_open_air < PORCH_LENGTH,
            column: Column { to_path, daylight, ..Column::default() },
            ..Section::default()
        }
    }

    /// Adds bumps to the floor, and terraced mounds of flowstone beside the way.
    fn shape_floor(&self, position: DVec2, section: &mut Section) {
        let Some(floor) = &mut section.floor else { return };
        let in_dark = smoothstep(0.7, 0.15, section.column.daylight);
        let flowstone = self.flowstone_noise.at(position);
        let off_path = smoothstep(1.8, 5.0, section.column.to_path);
        let mound = 6.0 * (flowstone - 0.12).max(0.0) * off_path;
        let bump = (0.45 + 0.9 * off_path) * self.bump_noise.at(position);
        *floor += (mound + bump + 0.25 * off_path) * in_dark;
        section.column.flowstone = smoothstep(0.02, 0.2, flowstone) * in_dark;
    }

    /// Sinks the beds of pools and of the stream.
    fn add_water(&self, position: DVec2, section: &mut Section) {
        let hall = section.hall.map(|hall| &self.system.halls[hall]);
        let pool = hall.and_then(|hall| {
            let ragged = 1.0 + 0.7 * self.bump_noise.at(position + 40.0);
            let from_middle = hall.pool?.distance(position) as f32 * ragged / (0.36 * hall.radius);
            Some((from_middle, hall.centre.y as f32 - 0.16, POOL_DEPTH, Vec2::ZERO))
        });
        let stream = self.stream.iter().map(|ends| {
            let (share, distance) = project(position, [ends[0].xz(), ends[1].xz()]);
            let along = (ends[1] - ends[0]).normalize().as_vec3();
            let level = lerp(ends[0].y as f32, ends[1].y as f32, share);
            (distance / STREAM_HALF_WIDTH, level, STREAM_DEPTH, along.xz() * (0.6 - 4.0 * along.y))
        });
        // Each is how far the column is from its middle, in half widths; its level, depth and current.
        let nearest = stream.chain(pool).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((from_middle, level, depth, current)) = nearest.filter(|water| water.0 < 2.6)
        else {
            return;
        };
        let bed = level - depth * (1.0 - square(from_middle));
        let is_outside = section.floor.is_none() || section.column.daylight > 0.9;
        let floor = section.floor.filter(|_| !is_outside).map_or(bed, |floor| {
            // The banks are never under the water.
            bed.min(floor.max(level + 0.05))
        });
        section.column.water = Some(CaveWater { level, depth: level - floor, current });
        if is_outside {
            section.floor = Some(section.floor.map_or(bed, |floor| floor.min(bed)));
            section.column.daylight = 1.0;
            section.is_open = true;
        } else {
            section.floor = Some(floor);
        }
    }
}

/// The column and the height of each cluster of crystals in a hall.
fn crystal_clusters(hall: &Hall) -> impl Iterator<Item = (I64Vec2, f32)> {
    let count = if hall.crystals > 0.0 { (1.1 * hall.radius) as i64 } else { 0 };
    (0..count).map(move |index| {
        let seed = hall.seed.named("crystal").with(index);
        let offset =
            seed.jitter().normalize_or(Vec2::X) * hall.radius * seed.with(0).between(0.3, 0.72);
        let height = hall.crystals * lerp(0.25, 1.0, square(seed.with(1).unit()));
        ((hall.centre.xz() + offset.as_dvec2()).round().as_i64vec2(), height)
    })
}
