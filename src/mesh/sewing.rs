//! Sewing: joins chunks of different levels without cracks or pops, by geomorphing.
//!
//! Each vertex has a morph target on the surface of the chunk's parent, and moves there as the
//! viewer leaves. Along an edge with a coarser neighbour it is always there, and along one with a
//! finer neighbour it never is. `shaders/ground/morph.wgsl` does the moving.

use glam::{I64Vec2, Vec2, Vec3};

/// The cells along a chunk's side.
pub(crate) const CELLS_PER_SIDE: usize = 32;
/// The vertices along a chunk's side.
pub(crate) const VERTICES_PER_SIDE: usize = CELLS_PER_SIDE + 1;

/// The offsets of a chunk's eight neighbours, row by row from the north-west.
pub(super) const NEIGHBOUR_OFFSETS: [I64Vec2; 8] = [
    I64Vec2::new(-1, -1),
    I64Vec2::new(0, -1),
    I64Vec2::new(1, -1),
    I64Vec2::new(-1, 0),
    I64Vec2::new(1, 0),
    I64Vec2::new(-1, 1),
    I64Vec2::new(0, 1),
    I64Vec2::new(1, 1),
];

/// Which corners and edges of a chunk meet another level, and so do not morph with distance.
///
/// Bits 0 to 8 are a 3 × 3 mask of the chunk's corners, edges and middle, row by row from the
/// north-west, set where it touches a coarser chunk. Bits 9 to 17 are the same for finer ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Seams(pub u32);

impl Seams {
    /// How many bits it uses.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub const BITS: u32 = 18;

    /// Packs whether the neighbour at each of [`NEIGHBOUR_OFFSETS`] is coarser, and whether finer.
    pub(super) fn new(coarser: [bool; 8], finer: [bool; 8]) -> Self {
        /// The bits that each neighbour touches, with an octal digit for each row of the mask. An
        /// edge's neighbour touches the corners at both its ends too.
        const TOUCHED: [u32; 8] = [0o001, 0o007, 0o004, 0o111, 0o444, 0o100, 0o700, 0o400];
        let mask = |neighbours: [bool; 8]| {
            (0..8).filter(|&index| neighbours[index]).fold(0, |mask, index| mask | TOUCHED[index])
        };
        Self(mask(coarser) | mask(finer) << 9)
    }
}

/// A chunk's vertices, row by row, in metres from its north-west corner at sea level.
pub(crate) struct MorphGrid {
    pub positions: Vec<Vec3>,
    /// The morph target of each vertex, which lies on the parent's surface.
    pub targets: Vec<Vec3>,
}

impl MorphGrid {
    /// Lays out vertices `spacing` metres apart. `heights` has a value for each, and
    /// `parent_heights` one for those in every second row and column.
    pub fn new(spacing: f32, heights: &[f32], parent_heights: &[f32]) -> Self {
        let point = |column: usize, row: usize, height| {
            Vec3::new(column as f32 * spacing, height, row as f32 * spacing)
        };
        let parent_height = |column: usize, row: usize| {
            parent_heights[row / 2 * (CELLS_PER_SIDE / 2 + 1) + column / 2]
        };
        let position = |index: usize| {
            point(index % VERTICES_PER_SIDE, index / VERTICES_PER_SIDE, heights[index])
        };
        let target = |index: usize| {
            let (column, row) = (index % VERTICES_PER_SIDE, index / VERTICES_PER_SIDE);
            // The parent's vertex at or before this one.
            let (west, north) = (column & !1, row & !1);
            let is_on_border = column % CELLS_PER_SIDE == 0 || row % CELLS_PER_SIDE == 0;
            if is_on_border {
                // Sliding onto a vertex of the parent leaves no T-junction to leak pixels.
                return point(west, north, parent_height(west, north));
            }
            // The other end of the parent's edge that this vertex is the middle of.
            let (east, south) = (2 * column - west, 2 * row - north);
            point(column, row, 0.5 * (parent_height(west, north) + parent_height(east, south)))
        };
        Self {
            positions: (0..VERTICES_PER_SIDE * VERTICES_PER_SIDE).map(position).collect(),
            targets: (0..VERTICES_PER_SIDE * VERTICES_PER_SIDE).map(target).collect(),
        }
    }
}

/// [`grid_triangles`] for a chunk, whose indices fit in 16 bits.
pub(super) fn chunk_triangles(keep_cell: impl Fn([usize; 4]) -> bool) -> Vec<[u16; 3]> {
    let triangles = grid_triangles(VERTICES_PER_SIDE, keep_cell).into_iter();
    triangles.map(|corners| corners.map(|index| index as u16)).collect()
}

/// Two triangles for each cell of a grid of `side` × `side` vertices that `keep_cell` accepts. It is
/// given the indices of the cell's north-west, north-east, south-west and south-east corners.
///
/// Diagonals run from north-west to south-east, so that a parent's triangles are made of its
/// children's.
pub(crate) fn grid_triangles(side: usize, keep_cell: impl Fn([usize; 4]) -> bool) -> Vec<[u32; 3]> {
    let mut pairs = Vec::with_capacity((side - 1) * (side - 1));
    for row in 0..side - 1 {
        for column in 0..side - 1 {
            let first = row * side + column;
            let corners = [first, first + 1, first + side, first + side + 1];
            if keep_cell(corners) {
                let [nw, ne, sw, se] = corners.map(|index| index as u32);
                pairs.push([[nw, sw, se], [nw, se, ne]]);
            }
        }
    }
    pairs.into_flattened()
}

/// The vertex indices and barycentric weights of the chunk's triangle that holds `point`, which is
/// in cells from the north-west corner.
pub(crate) fn triangle_at(point: Vec2) -> [(usize, f32); 3] {
    let column = (point.x as usize).min(CELLS_PER_SIDE - 1);
    let row = (point.y as usize).min(CELLS_PER_SIDE - 1);
    let (east, south) = (point.x - column as f32, point.y - row as f32);
    let north_west = row * VERTICES_PER_SIDE + column;
    let off_diagonal = if east > south { north_west + 1 } else { north_west + VERTICES_PER_SIDE };
    let south_east = north_west + VERTICES_PER_SIDE + 1;
    [
        (north_west, 1.0 - east.max(south)),
        (off_diagonal, (east - south).abs()),
        (south_east, east.min(south)),
    ]
}
