//! Flood fill over a flat array of samples, and the corridors that join separate pockets of air.

use glam::Vec2;

/// Pockets with less floor than this, in square metres, are not worth a corridor.
const MIN_POCKET_AREA: usize = 30;
/// Only one in this many of a pocket's columns is tried as the end of a corridor.
const COLUMN_STRIDE: usize = 5;

/// Breadth-first flood fill from `starts` through the samples that are open and not yet `reached`.
/// Marks them in `reached`, and returns their indices in the order found.
///
/// `strides` holds the step in index along each axis. Edges are not checked, so the array must have
/// a rim that is not open, or else wrap harmlessly.
pub(super) fn flood_fill(
    reached: &mut [bool],
    starts: impl IntoIterator<Item = usize>,
    strides: &[usize],
    is_open: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut queue = Vec::new();
    let mut visit = |at: usize, queue: &mut Vec<usize>| {
        if reached.get(at) == Some(&false) && is_open(at) {
            reached[at] = true;
            queue.push(at);
        }
    };
    for start in starts {
        visit(start, &mut queue);
    }
    let mut next = 0;
    while let Some(&at) = queue.get(next) {
        for &stride in strides {
            visit(at.wrapping_sub(stride), &mut queue);
            visit(at + stride, &mut queue);
        }
        next += 1;
    }
    queue
}

/// The ends of corridors that join every pocket (connected region) of a floor plan to the one that
/// holds the index `hall`. Each takes the shortest way to what is joined already.
///
/// `is_walkable` is the plan, in rows of `width` columns. The ends are in columns from its corner.
pub(super) fn corridors_between_pockets(
    width: usize,
    is_walkable: &[bool],
    hall: usize,
) -> Vec<[Vec2; 2]> {
    let position_of = |at: &usize| Vec2::new((at % width) as f32, (at / width) as f32);
    let mut reached = vec![false; is_walkable.len()];
    let mut new_pocket_at = |start| -> Option<Vec<Vec2>> {
        let columns = flood_fill(&mut reached, [start], &[1, width], |at| is_walkable[at]);
        let is_large = columns.len() >= MIN_POCKET_AREA;
        is_large.then(|| columns.iter().step_by(COLUMN_STRIDE).map(position_of).collect())
    };
    let Some(mut joined) = new_pocket_at(hall) else { return Vec::new() };
    let mut pockets: Vec<_> = (0..is_walkable.len()).filter_map(new_pocket_at).collect();

    // Join the pockets nearest to the hall first.
    pockets.sort_by_cached_key(|pocket| {
        let squared_distances = pocket.iter().map(|column| column.distance_squared(joined[0]));
        squared_distances.fold(f32::MAX, f32::min) as u32
    });
    let length_squared = |[from, to]: &[Vec2; 2]| from.distance_squared(*to);
    let mut corridors = Vec::new();
    for pocket in pockets {
        let candidates = pocket.iter().flat_map(|&from| joined.iter().map(move |&to| [from, to]));
        corridors.extend(candidates.min_by(|a, b| length_squared(a).total_cmp(&length_squared(b))));
        joined.extend(pocket);
    }
    corridors
}
