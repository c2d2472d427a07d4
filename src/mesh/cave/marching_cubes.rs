//! Marching cubes over a cave and the ground above it together, so that the two join without a seam.

use std::collections::HashMap;

use glam::{DVec3, I64Vec2, Vec3};

use super::{CaveMesh, corner_columns, local_position, marching_cubes_table::CASES};
use crate::world::{
    cave::Cave,
    lattice::patch::{CellRange, Patch},
};

/// Where a sample is: its column and its level.
type GridPoint = (I64Vec2, i32);

/// No vertex lies nearer than this to a sample, in metres, so that a density of exactly zero welds
/// nothing shut.
const INSET: f32 = 0.03;
/// Vertices snap to this many steps along an edge. A whole number plus so coarse a fraction is exact
/// in an `f32`, so neighbouring chunks agree on it.
const EDGE_STEPS: f32 = 256.0;
/// Ground with less rock than this under it, in metres, counts as cut by the cave.
const THINNEST_ROOF: f32 = 0.1;

struct MarchingCubes<'a> {
    cave: &'a Cave,
    /// The column that positions are measured from.
    origin: I64Vec2,
    /// For each cell, whether this mesh replaces the ground's.
    is_hole: Patch<bool>,
    mesh: CaveMesh,
    /// The index of the vertex on each edge from a solid sample to one of air.
    edge_vertices: HashMap<[GridPoint; 2], u32>,
}

/// Meshes the cave in `cells`, with positions measured from the column `origin`.
pub(super) fn build_mesh(cave: &Cave, cells: CellRange, origin: I64Vec2) -> CaveMesh {
    if cells.iter().next().is_none() {
        return CaveMesh::default();
    }
    let mut cubes = MarchingCubes {
        cave,
        origin,
        is_hole: Patch::from_fn(cells.grown(1), |cell| breaks_surface(cave, cell)),
        mesh: CaveMesh::default(),
        edge_vertices: HashMap::new(),
    };
    for cell in cells.iter() {
        let (lowest, highest) = ground_height_range(cave, cell);
        let levels = if cubes.is_hole[cell] {
            cubes.mesh.holes.push(cell - origin);
            cave.levels.start.min(lowest as i32 - 2)..highest as i32 + 2
        } else {
            // Only cubes that lie wholly under the ground, which has its own mesh here.
            cave.levels.start..cave.levels.end.min(lowest.ceil() as i32 - 1)
        };
        for level in levels {
            cubes.triangulate_cube(cell, level);
        }
    }
    cubes.mesh
}

/// The lowest and the highest of the ground's heights at a cell's corners.
fn ground_height_range(cave: &Cave, cell: I64Vec2) -> (f32, f32) {
    let heights = corner_columns(cell).map(|column| cave.surface_heights[column]);
    (heights.into_iter().fold(f32::MAX, f32::min), heights.into_iter().fold(f32::MIN, f32::max))
}

/// Whether the cave cuts the ground at a corner of a cell, or shares one of its cubes with the open air.
fn breaks_surface(cave: &Cave, cell: I64Vec2) -> bool {
    let (lowest, _) = ground_height_range(cave, cell);
    let first_level = lowest.ceil() as i32 - 1;
    corner_columns(cell).into_iter().any(|column| {
        let ground = cave.surface_heights[column];
        let on_ground = DVec3::new(column.x as f64, ground.into(), column.y as f64);
        cave.signed_distance_at(on_ground) < THINNEST_ROOF
            || (first_level..ground.ceil() as i32)
                .any(|level| cave.signed_distance(column, level) <= 0.0)
    })
}

impl MarchingCubes<'_> {
    /// The field that is meshed: positive in rock, and negative in the cave or above the ground.
    fn density(&self, (column, level): GridPoint) -> f32 {
        let range = self.cave.surface_heights.range;
        let depth = self.cave.surface_heights[column.clamp(range.min, range.max)] - level as f32;
        self.cave.signed_distance(column, level).min(depth)
    }

    /// The gradient of the density by central differences. It points into the rock.
    fn gradient(&self, (column, level): GridPoint) -> Vec3 {
        let difference = |step: I64Vec2, up: i32| {
            self.density((column + step, level + up)) - self.density((column - step, level - up))
        };
        Vec3::new(
            difference(I64Vec2::X, 0),
            difference(I64Vec2::ZERO, 1),
            difference(I64Vec2::Y, 0),
        )
    }

    /// Adds the surface within the cube over `cell` from `level` to the next.
    fn triangulate_cube(&mut self, cell: I64Vec2, level: i32) {
        let point_at = |corner: u8| {
            let (x, y, z) = (corner & 1, corner >> 1 & 1, corner >> 2);
            (cell + I64Vec2::new(x.into(), z.into()), level + i32::from(y))
        };
        let mut case = 0;
        for corner in 0..8 {
            case |= usize::from(self.density(point_at(corner)) > 0.0) << corner;
        }
        for edges in &CASES[case] {
            let ring = edges.iter().map(|edge| self.vertex_on_edge(edge.map(point_at))).collect();
            self.add_polygon(ring);
        }
    }

    /// Fills a loop of vertex indices with a fan of triangles.
    fn add_polygon(&mut self, mut ring: Vec<u32>) {
        // At the rim of a hole, several edges share one vertex.
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
        // A long loop can pass a face twice, and a diagonal on that face could be the neighbour's
        // too. So its fan starts from a new vertex in the middle.
        if ring.len() > 4 {
            let mean = |values: &[Vec3]| {
                ring.iter().map(|&vertex| values[vertex as usize]).sum::<Vec3>() / ring.len() as f32
            };
            let position = mean(&self.mesh.positions);
            let normal = mean(&self.mesh.normals).normalize_or(Vec3::Y);
            ring.push(ring[0]);
            ring.insert(0, self.mesh.add_vertex(position, normal));
        }
        let fan = (2..ring.len()).map(|last| [ring[0], ring[last - 1], ring[last]]);
        self.mesh.triangles.extend(fan);
    }

    /// The index of the vertex where the surface crosses an edge. It is added if it is new.
    fn vertex_on_edge(&mut self, [solid, air]: [GridPoint; 2]) -> u32 {
        let (solid_column, solid_level) = solid;
        let (air_column, air_level) = air;
        // At the rim of a hole, it moves to the ground's own vertex, so that there is no T-junction.
        let is_on_rim = self.is_on_rim(solid_column, air);
        let key = if is_on_rim { [(solid_column, 0); 2] } else { [solid, air] };
        if let Some(&vertex) = self.edge_vertices.get(&key) {
            return vertex;
        }

        let zero_crossing = self.density(solid) / (self.density(solid) - self.density(air));
        let fraction = zero_crossing.clamp(INSET, 1.0 - INSET);
        let position = if is_on_rim {
            local_position(solid_column, self.cave.surface_heights[solid_column], self.origin)
        } else {
            let start = local_position(solid_column, solid_level as f32, self.origin);
            let edge = local_position(air_column, (air_level - solid_level) as f32, solid_column);
            let snapped = (fraction * EDGE_STEPS).round() / EDGE_STEPS;
            start + edge * snapped
        };
        let normal = -self.gradient(solid).lerp(self.gradient(air), fraction);
        let vertex = self.mesh.add_vertex(position, normal.normalize_or(Vec3::Y));
        self.edge_vertices.insert(key, vertex);
        vertex
    }

    /// Whether an edge ends above the ground, and borders a cell that the ground's own mesh covers.
    fn is_on_rim(&self, solid_column: I64Vec2, (air_column, air_level): GridPoint) -> bool {
        let cells_around_edge =
            CellRange { min: solid_column.max(air_column) - 1, max: solid_column.min(air_column) };
        air_level as f32 >= self.cave.surface_heights[air_column]
            && cells_around_edge.iter().any(|cell| !self.is_hole[cell])
    }
}
