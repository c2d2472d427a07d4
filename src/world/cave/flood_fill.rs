//! Finds what is joined to what, in a box of samples.

use glam::Vec2;

/// Pockets with less floor than this, in square metres, are not worth a corridor.
const SMALLEST_POCKET: usize = 30;

/// Marks all that can be reached from `starts` through samples that are `open`, by steps of `strides`.
/// The box must have a rim that is not open, or else wrap harmlessly.
pub(super) fn flood(
    reached: &mut [bool],
    starts: impl IntoIterator<Item = usize>,
    strides: &[usize],
    open: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut found = Vec::new();
    let mut visit = |at: usize, found: &mut Vec<usize>| {
        if reached.get(at) == Some(&false) && open(at) {
            reached[at] = true;
            found.push(at);
        }
    };
    starts.into_iter().for_each(|start| visit(start, &mut found));
    let mut next = 0;
    while let Some(&at) = found.get(next) {
        strides
            .iter()
            .flat_map(|&stride| [at.wrapping_sub(stride), at + stride])
            .for_each(|beside| visit(beside, &mut found));
        next += 1;
    }
    found
}

/// The ends of corridors that join every pocket of a plan to the one that holds `hall`, each by the
/// shortest way to what is joined already. `is_roomy` tells where a walker fits.
pub(super) fn corridors(width: usize, is_roomy: &[bool], hall: usize) -> Vec<[Vec2; 2]> {
    let mut reached = vec![false; is_roomy.len()];
    let mut pocket_at = |start| {
        let pocket = flood(&mut reached, [start], &[1, width], |at| is_roomy[at]);
        let places =
            pocket.iter().step_by(5).map(|at| Vec2::new((at % width) as f32, (at / width) as f32));
        (pocket.len() >= SMALLEST_POCKET).then(|| places.collect::<Vec<_>>())
    };
    let Some(mut joined) = pocket_at(hall) else { return Vec::new() };
    let mut pockets: Vec<_> = (0..is_roomy.len()).filter_map(pocket_at).collect();
    let away = |pocket: &Vec<Vec2>| {
        pocket.iter().map(|place| place.distance_squared(joined[0])).fold(f32::MAX, f32::min) as u32
    };
    pockets.sort_by_cached_key(away);
    let corridors = pockets.into_iter().filter_map(|pocket| {
        let ways = pocket.iter().flat_map(|&from| joined.iter().map(move |&to| [from, to]));
        let shortest =
            ways.min_by(|a, b| a[0].distance_squared(a[1]).total_cmp(&b[0].distance_squared(b[1])));
        joined.extend(pocket);
        shortest
    });
    corridors.collect()
}
