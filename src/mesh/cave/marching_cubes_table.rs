//! The 256 cases of marching cubes (Lorensen and Cline 1987), derived rather than listed.
//!
//! On each face of a cube, a segment cuts off each run of solid corners. That depends on the face
//! alone, so neighbouring cubes agree on it. The segments join into loops, each of which is a polygon.

use std::sync::LazyLock;

/// An edge that the surface crosses, as its solid corner and its air corner. A corner's bits 0, 1 and
/// 2 are its X, Y and Z.
pub(super) type CrossedEdge = [u8; 2];

/// The loops for each bit mask of solid corners. Each runs anticlockwise as seen from the air.
pub(super) static CASES: LazyLock<[Vec<Vec<CrossedEdge>>; 256]> =
    LazyLock::new(|| std::array::from_fn(|case| join_into_loops(face_segments(case as u8))));

/// The corners of each of a cube's six faces, anticlockwise as seen from outside.
fn cube_faces() -> impl Iterator<Item = [u8; 4]> {
    (0..3).flat_map(|axis| {
        // The bits of the axis that two faces are square to, and of the axes that they span.
        let [normal, u, v] = [0, 1, 2].map(|turn| 1 << ((axis + turn) % 3));
        [[0, v, u | v, u], [normal, normal | u, 7, normal | v]]
    })
}

/// The directed segments in which the surface meets a cube's faces, for a bit mask of solid corners.
fn face_segments(case: u8) -> Vec<[CrossedEdge; 2]> {
    let mut segments = Vec::new();
    for face in cube_faces() {
        let corner = |index: usize| face[index % 4];
        let is_solid = |index: usize| case >> corner(index) & 1 == 1;
        // `before` and `after` are the air corners on either segment of a run of solid ones.
        for before in (0..4).filter(|&index| !is_solid(index) && is_solid(index + 1)) {
            let after = (before + 2..).find(|&index| !is_solid(index)).expect("one corner is air");
            segments
                .push([[corner(before + 1), corner(before)], [corner(after - 1), corner(after)]]);
        }
    }
    segments
}

/// Chains segments end to start into closed loops.
fn join_into_loops(mut segments: Vec<[CrossedEdge; 2]>) -> Vec<Vec<CrossedEdge>> {
    let mut loops = Vec::new();
    while let Some([first, mut next]) = segments.pop() {
        let mut edges = vec![first];
        while let Some(index) = segments.iter().position(|&[start, _]| start == next) {
            edges.push(next);
            [_, next] = segments.swap_remove(index);
        }
        loops.push(edges);
    }
    loops
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// The segments of a case's loops that lie on one face, with the face's own bit cleared.
    fn segments_on_face(case: usize, bit: u8, is_far: bool) -> BTreeSet<[CrossedEdge; 2]> {
        let segments = CASES[case]
            .iter()
            .flat_map(|ring| (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]]));
        let on_face = segments.filter(|segment| {
            segment.as_flattened().iter().all(|corner| (corner & bit != 0) == is_far)
        });
        on_face.map(|segment| segment.map(|edge| edge.map(|corner| corner & !bit))).collect()
    }

    #[test]
    fn every_case_closes_against_every_neighbour_that_it_can_have() {
        for (case, bit) in (0..256).flat_map(|case| [1, 2, 4].map(|bit| (case, bit))) {
            let shares_face = |other: &usize| {
                (0..8)
                    .filter(|corner| corner & bit == 0)
                    .all(|corner| other >> corner & 1 == case >> (corner | bit) & 1)
            };
            let reversed: BTreeSet<_> = segments_on_face(case, bit, true)
                .into_iter()
                .map(|[from, to]| [to, from])
                .collect();
            let matching_neighbours = (0..256)
                .filter(shares_face)
                .filter(|&other| segments_on_face(other, bit, false) == reversed);
            assert_eq!(matching_neighbours.count(), 16);
        }
    }

    #[test]
    fn every_edge_between_rock_and_air_is_in_one_loop() {
        for (case, loops) in CASES.iter().enumerate() {
            let edges = (0..8_u8).flat_map(|solid| [1, 2, 4].map(|bit| [solid, solid ^ bit]));
            let mut crossed: Vec<_> = edges
                .filter(|&[solid, air]| case >> solid & 1 == 1 && case >> air & 1 == 0)
                .collect();
            let mut listed = loops.concat();
            crossed.sort_unstable();
            listed.sort_unstable();
            assert!(listed == crossed && loops.iter().all(|ring| ring.len() >= 3), "case {case}");
        }
    }
}
