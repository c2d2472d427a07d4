//! Joins chunks of different levels without cracks or pops.
//!
//! Each vertex has a second position, on the surface of the chunk's parent, and moves there as the
//! viewer leaves. Along an edge with a coarser neighbour it is always there, and along one with a
//! finer neighbour it never is. `shaders/morph.wgsl` does the moving.

use glam::{I64Vec2, Vec3};

/// The cells along a chunk's side.
pub(crate) const CELLS: usize = 32;
/// The vertices along a chunk's side.
pub(crate) const SIDE: usize = CELLS + 1;

/// The steps to a chunk's neighbours, row by row from the north-west.
pub(super) const AROUND: [I64Vec2; 8] = {
    let step = I64Vec2::new;
    [
        step(-1, -1),
        step(0, -1),
        step(1, -1),
        step(-1, 0),
        step(1, 0),
        step(-1, 1),
        step(0, 1),
        step(1, 1),
    ]
};

/// Which corners and edges of a chunk are held still.
///
/// Bits 0 to 8 are a 3 × 3 plan of the chunk, set where it touches a coarser one. Bits 16 to 24 are
/// the same for finer ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Seams(pub u32);

impl Seams {
    /// From what lies at each step of [`AROUND`].
    pub(super) fn new(coarser: [bool; 8], finer: [bool; 8]) -> Self {
        // An edge's neighbour touches the corners at both its ends too.
        const TOUCHES: [u32; 8] = [0o001, 0o007, 0o004, 0o111, 0o444, 0o100, 0o700, 0o400];
        let plan = |sides: [bool; 8]| {
            sides
                .iter()
                .zip(TOUCHES)
                .fold(0, |plan, (&is, bits)| if is { plan | bits } else { plan })
        };
        Self(plan(coarser) | plan(finer) << 16)
    }
}

/// A square of vertices, measured from the chunk's north-west corner at sea level.
pub(crate) struct MorphGrid {
    pub positions: Vec<Vec3>,
    /// Where each vertex goes to lie on the parent's surface.
    pub targets: Vec<Vec3>,
}

impl MorphGrid {
    /// `parent` holds the heights that the parent has at every second vertex.
    pub fn new(spacing: f32, heights: &[f32], parent: &[f32]) -> Self {
        let point = |column: usize, row: usize, height| {
            Vec3::new(column as f32 * spacing, height, row as f32 * spacing)
        };
        let coarse = |column: usize, row: usize| parent[row / 2 * (CELLS / 2 + 1) + column / 2];
        let target = |at: usize| {
            let (column, row) = (at % SIDE, at / SIDE);
            let (west, north) = (column & !1, row & !1);
            if column % CELLS == 0 || row % CELLS == 0 {
                // Sliding onto a vertex of the parent leaves no T-junction to leak pixels.
                return point(west, north, coarse(west, north));
            }
            let (east, south) = (2 * column - west, 2 * row - north);
            point(column, row, 0.5 * (coarse(west, north) + coarse(east, south)))
        };
        Self {
            positions: (0..SIDE * SIDE)
                .map(|at| point(at % SIDE, at / SIDE, heights[at]))
                .collect(),
            targets: (0..SIDE * SIDE).map(target).collect(),
        }
    }

    /// The least and greatest corners of a box that holds it at every stage of its morph.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let points = self.positions.iter().chain(&self.targets);
        points.fold((Vec3::MAX, Vec3::MIN), |(min, max), &at| (min.min(at), max.max(at)))
    }
}

/// The triangles of a chunk's cells whose corners are `wanted`.
pub(crate) fn triangles(wanted: impl Fn([usize; 4]) -> bool) -> Vec<[u16; 3]> {
    let triangles = grid_triangles(SIDE, wanted).into_iter();
    triangles.map(|corners| corners.map(|at| at as u16)).collect()
}

/// The same for any square of vertices. Diagonals run from north-west to south-east, so that a
/// parent's triangles are made of its children's.
pub(crate) fn grid_triangles(side: usize, wanted: impl Fn([usize; 4]) -> bool) -> Vec<[u32; 3]> {
    let mut pairs = Vec::with_capacity((side - 1) * (side - 1));
    for row in 0..side - 1 {
        let cells =
            (row * side..(row + 1) * side - 1).map(|at| [at, at + 1, at + side, at + side + 1]);
        pairs.extend(cells.filter(|&corners| wanted(corners)).map(|corners| {
            let [nw, ne, sw, se] = corners.map(|at| at as u32);
            [[nw, sw, se], [nw, se, ne]]
        }));
    }
    pairs.into_flattened()
}

/// The corners of the triangle that holds a point, given in cells, with their weights.
pub(crate) fn triangle_at(cells: glam::Vec2) -> [(usize, f32); 3] {
    let (column, row) = ((cells.x as usize).min(CELLS - 1), (cells.y as usize).min(CELLS - 1));
    let (east, south, at) = (cells.x - column as f32, cells.y - row as f32, row * SIDE + column);
    let side = if east > south { at + 1 } else { at + SIDE };
    [(at, 1.0 - east.max(south)), (side, (east - south).abs()), (at + SIDE + 1, east.min(south))]
}
