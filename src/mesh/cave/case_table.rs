//! The cases of marching cubes (Lorensen and Cline 1987), derived rather than listed.
//!
//! On each face of a cube, a line cuts off each run of solid corners. That depends on the face alone,
//! so neighbouring cubes agree on it. The lines join into loops, and each loop bounds a patch.

use std::sync::LazyLock;

/// The solid corner and the air corner of an edge. A corner's bits 0, 1 and 2 are its X, Y and Z.
pub(super) type Crossing = [u8; 2];

/// For each set of solid corners, its loops. Each runs anticlockwise as seen from the air.
pub(super) static CASES: LazyLock<[Vec<Vec<Crossing>>; 256]> =
    LazyLock::new(|| std::array::from_fn(|case| loops(case as u8)));

/// The corners of each face, anticlockwise as seen from outside.
fn faces() -> impl Iterator<Item = [u8; 4]> {
    (0..3).flat_map(|axis| {
        let [out, first, second] = [0, 1, 2].map(|turn| 1 << ((axis + turn) % 3));
        [[0, second, first | second, first], [out, out | first, 7, out | second]]
    })
}

fn loops(case: u8) -> Vec<Vec<Crossing>> {
    let is_solid = |corner: u8| case >> corner & 1 == 1;
    let mut lines: Vec<[Crossing; 2]> = Vec::new();
    for face in faces() {
        let corner = |at: usize| face[at % 4];
        for before in (0..4).filter(|&at| !is_solid(corner(at)) && is_solid(corner(at + 1))) {
            let after =
                (before + 2..).find(|&at| !is_solid(corner(at))).expect("one corner is air");
            lines.push([[corner(before + 1), corner(before)], [corner(after - 1), corner(after)]]);
        }
    }
    let mut loops = Vec::new();
    while let Some([first, mut next]) = lines.pop() {
        let mut crossings = vec![first];
        while let Some(line) = lines.iter().position(|line| line[0] == next) {
            crossings.push(std::mem::replace(&mut next, lines.swap_remove(line)[1]));
        }
        loops.push(crossings);
    }
    loops
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// The sides of a case's loops that lie on one face, with the face's own bit cleared.
    fn sides_on(case: usize, bit: u8, is_far: bool) -> BTreeSet<[Crossing; 2]> {
        let sides = CASES[case]
            .iter()
            .flat_map(|ring| (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]]));
        let on_face = sides
            .filter(|side| side.as_flattened().iter().all(|corner| (corner & bit != 0) == is_far));
        on_face.map(|side| side.map(|crossing| crossing.map(|corner| corner & !bit))).collect()
    }

    #[test]
    fn every_case_closes_against_every_neighbour_that_it_can_have() {
        for (case, bit) in (0..256).flat_map(|case| [1, 2, 4].map(|bit| (case, bit))) {
            let shares_face = |other: &usize| {
                (0..8)
                    .filter(|corner| corner & bit == 0)
                    .all(|corner| other >> corner & 1 == case >> (corner | bit) & 1)
            };
            let reversed: BTreeSet<_> =
                sides_on(case, bit, true).into_iter().map(|[from, to]| [to, from]).collect();
            assert_eq!(
                (0..256)
                    .filter(shares_face)
                    .filter(|&other| sides_on(other, bit, false) == reversed)
                    .count(),
                16
            );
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
