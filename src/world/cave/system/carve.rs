//! Carves one chunk of a system out of solid rock.
//!
//! Shapes are signed distances, positive in rock, so `min` adds air and `max` adds rock. Each sample
//! depends only on its own position, so neighbouring chunks agree.

use std::collections::BTreeMap;

use glam::{DVec2, Vec2, Vec3, Vec3Swizzles};

use super::{
    Hall, System,
    plan_view::{PlanView, Section},
};
use crate::{
    noise::curve::{cell_and_fraction, lerp, smoothstep},
    world::{
        World,
        cave::{
            Cave, CavePlacement,
            interior::{Interior, roughness},
            volume::SOLID,
        },
        lattice::patch::{CellRange, Patch},
    },
};

/// The columns around a chunk that its mesh reads.
const RIM: i64 = 4;
/// The least rock between the cave and the ground's surface, in metres.
const MIN_ROOF_THICKNESS: f32 = 2.5;
/// No air is higher than this above a floor, in metres, other than a shaft's.
const MAX_HEIGHT: f32 = 18.0;
/// The height of a passage's widest part above its floor, and the radius around that which is always
/// clear, in metres.
const AXIS_HEIGHT: f32 = 1.3;
const CLEAR_RADIUS: f32 = 1.7;

impl System {
    /// Makes the volume of the part that lies in some columns.
    pub fn carve(&self, world: &World, placement: &CavePlacement, columns: CellRange) -> Cave {
        let range = columns.grown(RIM);
        let view = PlanView::new(self, range);
        let sections = Patch::from_fn(range, |column| view.section(column));
        let surface = Cave::sample_surface(world, range);
        let spans: Vec<_> = (sections.values.iter().zip(&surface.values))
            .map(|(section, &ground)| {
                let floor = section.floor?;
                let top = if section.to_shaft < SOLID { ground } else { floor + MAX_HEIGHT };
                Some(floor.floor() as i32 - 3..top.ceil() as i32 + 4)
            })
            .collect();
        let bottom = spans.iter().flatten().map(|span| span.start).min().unwrap_or(0);
        let top = spans.iter().flatten().map(|span| span.end).max().unwrap_or(0);
        let columns = Patch::from_fn(range, |column| sections[column].column);
        let mut cave = Cave::solid(placement, surface, columns, bottom..top);

        let settings = &world.scaled_recipe.biomes[placement.biome].caves;
        let mut interiors = BTreeMap::new();
        for (column, span) in range.iter().zip(spans) {
            let section = &sections[column];
            let position = column.as_dvec2();
            let hall = section.hall.map(|index| {
                let hall = &self.halls[index];
                let interior = interiors
                    .entry(index)
                    .or_insert_with(|| Interior::new(settings, hall.radius + 4.0, hall.seed));
                HallColumn::new(hall, interior, position)
            });
            let ground = cave.surface_heights[column];
            let local = (position - placement.mouth()).as_vec2();
            for level in span.into_iter().flatten() {
                let at = cave.index(column, level);
                let point = Vec3::new(local.x, level as f32, local.y);
                cave.distances[at] = self.signed_distance(point, section, hall.as_ref(), ground);
            }
        }
        cave
    }

    /// The signed distance at a point of a column. Its X and Z are measured from the mouth.
    fn signed_distance(
        &self,
        point: Vec3,
        section: &Section,
        hall: Option<&HallColumn>,
        ground: f32,
    ) -> f32 {
        let up = point.y - section.base;
        // It narrows upward like a cleft, the more so the higher it is.
        let narrowing = 1.0 + 0.05 * section.height * (up - 2.0).max(0.0);
        let from_axis = Vec2::new(section.column.to_path * narrowing, up - AXIS_HEIGHT);
        let radii = Vec2::new(section.half_width, section.height - AXIS_HEIGHT);
        let passage = ((from_axis / radii).length() - 1.0) * radii.min_element();
        let smooth = hall.map_or(passage, |hall| passage.min(hall.signed_distance(up)));
        let mut shaft = section.to_shaft;
        let mut air = smooth;
        if smooth.min(shaft) < SOLID + 1.0 {
            let bulge = 1.7 * roughness(self.seed.with(1), 0.5 * point);
            let rough = bulge + roughness(self.seed, point) + self.bedding(point);
            air = (smooth + rough).min(from_axis.length() - CLEAR_RADIUS);
            shaft += 0.5 * rough;
        }
        if section.is_open {
            // It flares where it breaks out, as a thin lip of rock would be meshed in steps.
            air -= 1.5 * smoothstep(2.2, 0.0, ground - point.y);
        } else {
            air = air.max(MIN_ROOF_THICKNESS - (ground - point.y));
        }
        // A stream is open to the sky on its way to the mouth.
        if let Some(water) = section.column.water.filter(|_| section.is_open) {
            air = air.min(point.y - water.level - 2.0);
        }
        let floor = section.floor.unwrap_or(f32::MAX) - point.y;
        // Columns beyond a passage's reach are solid, so its air must end before them.
        let beyond_reach = if hall.is_some() { -SOLID } else { section.column.to_path - 6.8 };
        let air = if section.column.water.is_some() { air } else { air.max(beyond_reach) };
        air.min(shaft).max(floor).min(SOLID)
    }

    /// How many metres the beds of the rock stand out of a wall at a point, or are worn back.
    fn bedding(&self, point: Vec3) -> f32 {
        const BED_THICKNESS: f32 = 1.7;
        const JOINT_SPACING: f32 = 2.6;
        let dip = 0.12 * self.seed.named("dip").jitter();
        let (bed, within) =
            cell_and_fraction(((point.y + dip.dot(point.xz())) / BED_THICKNESS).into());
        // Upright joints break each bed into blocks, which stand out by different amounts.
        let [own, next] = [bed, bed + 1].map(|bed| {
            let seed = self.seed.with(bed);
            let block = (dip.normalize_or(Vec2::X).rotate(point.xz()) / JOINT_SPACING
                + seed.jitter())
            .floor();
            seed.between(-0.4, 0.4) + seed.at(block.as_i64vec2()).between(-0.55, 0.55)
        });
        lerp(own, next, smoothstep(0.6, 1.0, within))
    }
}

/// A hall's shape at one column: a dome, with pillars and alcoves toward its rim.
struct HallColumn {
    /// In metres.
    from_centre: f32,
    radius: f32,
    height: f32,
    /// The signed distance to the pillars. They run from floor to roof, so none floats.
    to_pillars: f32,
}

impl HallColumn {
    fn new(hall: &Hall, interior: &Interior, position: DVec2) -> Self {
        let offset = (position - hall.centre.xz()).as_vec2();
        let to_pillars = interior.signed_distance(Vec3::new(offset.x, 2.0, offset.y)).min(1.6);
        Self {
            from_centre: offset.length(),
            radius: hall.radius,
            height: hall.height(),
            to_pillars,
        }
    }

    /// At a point that is `up` metres above the floor.
    fn signed_distance(&self, up: f32) -> f32 {
        let in_radii = Vec2::new(self.from_centre / (self.radius - 1.0), up.max(0.0) / self.height);
        let dome = (in_radii.length() - 1.0) * self.height;
        // Pillars flare at the roof, and leave the middle of the hall open.
        let pillars = self.to_pillars + 1.2 * (up / self.height - 0.3).abs() - 0.4;
        let outside_middle = self.from_centre - 0.62 * self.radius;
        dome.max(pillars.min(outside_middle)).max(self.from_centre - self.radius + 1.5)
    }
}
