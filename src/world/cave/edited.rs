//! A chunk of a cave as edits leave it: under the ground as it now lies, and with any tunnels dug.

use std::sync::Arc;

use glam::{DVec2, I64Vec2, Vec3};

use super::{
    Cave, CavePlacement, PART_WIDTH,
    interior::roughness,
    placement::Plan,
    volume::{Column, SOLID},
};
use crate::{
    noise::{Bounds, Seed},
    world::{
        World,
        edits::{PlacedEdit, Tunnel},
        lattice::patch::{CellRange, Patch, cell_of},
    },
};

/// The columns around a chunk that its mesh reads.
const RIM: i64 = 4;
/// The roughness of walls repeats after this many metres, which keeps its coordinates exact.
const ROUGHNESS_PERIOD: i64 = 1 << 16;

impl World {
    /// The cave in the finest chunk at a position, given the `unedited` one there.
    pub(super) fn edited_cave(
        &self,
        position: DVec2,
        unedited: Option<Arc<Cave>>,
    ) -> Option<Arc<Cave>> {
        let part = cell_of(position, PART_WIDTH);
        let range = CellRange::square(part * PART_WIDTH as i64, PART_WIDTH as i64).grown(RIM);
        let bounds = Bounds { min: range.min.as_dvec2(), max: range.max.as_dvec2() };
        if self.edits.touching(bounds).is_empty() {
            return unedited;
        }
        let edit = || {
            let mut tunnels = self.tunnels(bounds);
            tunnels.retain(|(tunnel, _)| tunnel.segments_near(bounds, SOLID).next().is_some());
            let mut cave = self.copy_with_room_for(&tunnels, unedited.as_deref(), range, bounds)?;
            for (tunnel, restores) in tunnels {
                dig(&mut cave, tunnel, &restores, bounds);
            }
            Some(Arc::new(cave))
        };
        Option::clone(&self.edits.cave_parts.get_or_insert_with(part, edit))
    }

    /// Some columns of the `unedited` cave under the edited ground, in a box that is tall enough for
    /// `tunnels` too. `None` if there is neither.
    fn copy_with_room_for(
        &self,
        tunnels: &[(&Tunnel, Vec<&PlacedEdit>)],
        unedited: Option<&Cave>,
        range: CellRange,
        bounds: Bounds,
    ) -> Option<Cave> {
        let of_tunnels = tunnels.iter().flat_map(|(tunnel, _)| {
            let room = (2.0 * tunnel.radius + SOLID) as i32 + 2;
            let floors =
                tunnel.segments_near(bounds, SOLID).map(|first| tunnel.floor[first].y as i32);
            floors.map(move |floor| floor - room..floor + room)
        });
        let levels = of_tunnels.chain(unedited.map(|cave| cave.levels.clone()));
        let levels = levels.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))?;
        let placement = match unedited {
            Some(cave) => cave.placement.clone(),
            None => placement_of(tunnels.first()?.0, bounds),
        };
        let columns = Patch::filled(range, Column { to_path: f32::MAX, ..Column::default() });
        let surface = Patch { range, values: self.sample(&Cave::columns_grid(range)).heights };
        let mut cave = Cave::solid(&placement, surface, columns, levels);
        if let Some(unedited) = unedited {
            cave.columns.paste(&unedited.columns);
            for level in unedited.levels.clone() {
                for column in range.iter() {
                    let index = cave.index(column, level);
                    cave.distances[index] = unedited.signed_distance(column, level);
                }
            }
        }
        Some(cave)
    }
}

fn placement_of(tunnel: &Tunnel, bounds: Bounds) -> CavePlacement {
    let path = vec![tunnel.floor[0]; super::MOUTH_INDEX + 1];
    CavePlacement {
        biome: tunnel.biome,
        seed: Seed(0),
        path,
        bounds,
        boulders: Vec::new(),
        plan: Plan::Tunnel,
    }
}

/// Carves a tunnel out of a cave's box, but not under any of `restores`.
fn dig(cave: &mut Cave, tunnel: &Tunnel, restores: &[&PlacedEdit], bounds: Bounds) {
    let segments: Vec<_> = tunnel.segments_near(bounds, SOLID).collect();
    let range = cave.columns.range;
    for column in range.iter() {
        let position = column.as_dvec2();
        if restores.iter().any(|restore| restore.covers(position)) {
            continue;
        }
        let local = column.rem_euclid(I64Vec2::splat(ROUGHNESS_PERIOD)).as_vec2();
        let sections = segments.iter().map(|&first| tunnel.cross_section(first, position));
        for section in sections.filter(|section| section.aside < tunnel.radius + SOLID) {
            let own = &mut cave.columns.values[range.index(column)];
            own.to_path = own.to_path.min(section.aside);
            own.daylight = own.daylight.max(section.daylight);
            let bottom = (section.floor - SOLID) as i32 - 1;
            let top = (section.floor + 2.0 * tunnel.radius + SOLID) as i32;
            for level in bottom.max(cave.levels.start)..top.min(cave.levels.end) {
                let rough = || roughness(Seed(0), Vec3::new(local.x, level as f32, local.y));
                let index = cave.index(column, level);
                let distance = tunnel.signed_distance(&section, level as f32, rough);
                cave.distances[index] = cave.distances[index].min(distance);
            }
        }
    }
}
