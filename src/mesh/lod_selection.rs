//! Which chunks to have, and which of those to draw.
//!
//! A chunk gives way to its four children only when all are ready and it has no coarser neighbour.
//! So ground is never drawn twice or dropped, and neighbours are at most one level apart.

use glam::DVec2;

use super::{
    ChunkKey, KeyMap, KeySet,
    sewing::{AROUND, Seams},
};

/// Chunks are made this many times further out than they are drawn, so that they are ready in time.
const PREFETCH: f64 = 1.15;
/// And they are kept this far out, so that pacing to and fro makes nothing twice.
const KEEP: f64 = 1.35;

/// Where the land is seen from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LodSelector {
    pub position: DVec2,
    /// Height above the ground, which makes everything further away.
    pub lift: f64,
    pub view_distance: f64,
    /// See [`super::Quality::chunk_reach`].
    pub chunk_reach: f64,
}

impl LodSelector {
    /// Larger chunks would be too coarse to show a valley.
    pub const MAX_LEVEL: u8 = 7;

    pub fn distance_to(&self, key: ChunkKey) -> f64 {
        DVec2::new(key.distance_to(self.position), self.lift).length()
    }

    /// The level of the largest chunks.
    pub fn top_level(&self) -> u8 {
        let reaches =
            |level: &u8| self.chunk_reach * ChunkKey::size_of(*level) >= self.view_distance;
        (1..Self::MAX_LEVEL).find(reaches).unwrap_or(Self::MAX_LEVEL)
    }

    /// The distances, in a chunk's own widths, over which it morphs into its parent. It starts
    /// beyond the furthest corner that its children can reach.
    pub fn morph_range(&self) -> (f32, f32) {
        ((0.5 * self.chunk_reach + std::f64::consts::SQRT_2) as f32, self.chunk_reach as f32)
    }

    /// The chunk that is drawn under the viewer once all is ready.
    pub fn finest_underfoot(&self) -> ChunkKey {
        let under = |level| ChunkKey::holding(self.position, level);
        under(
            (0..self.top_level())
                .find(|&level| self.splits(under(level + 1), 1.0))
                .unwrap_or(self.top_level()),
        )
    }

    /// Every chunk that is drawn from here, or soon may be, and all their ancestors.
    pub fn wanted(&self) -> Vec<ChunkKey> {
        let mut wanted: Vec<_> = self.roots().collect();
        let mut next = 0;
        while let Some(&key) = wanted.get(next) {
            if self.splits(key, PREFETCH) {
                wanted.extend(key.children());
            }
            next += 1;
        }
        wanted
    }

    pub fn keeps(&self, key: ChunkKey) -> bool {
        if key.level >= self.top_level() {
            key.level == self.top_level()
                && key.distance_to(self.position) < self.view_distance * KEEP
        } else {
            self.splits(key.parent(), KEEP)
        }
    }

    /// The chunks to draw, out of those that are ready, and how each is sewn to its neighbours.
    pub fn drawn(&self, is_ready: impl Fn(ChunkKey) -> bool) -> KeyMap<Seams> {
        let top = self.top_level();
        // Whether each chunk that the tree reaches is split, or else drawn if it is ready.
        let mut is_split = KeyMap::default();
        let mut row: Vec<_> = self.roots().collect();
        let is_under_coarser = |is_split: &KeyMap<bool>, key: ChunkKey| {
            let ancestors =
                std::iter::successors(Some(key), |key| (key.level < top).then(|| key.parent()));
            let mut reached = ancestors.filter_map(|key| Some((key, *is_split.get(&key)?)));
            reached.next().is_some_and(|(above, split)| above != key && !split && is_ready(above))
        };
        while !row.is_empty() {
            is_split.extend(row.iter().map(|&key| (key, false)));
            row.retain(|&key| {
                // After a jump, the ground underfoot is drawn before its ancestors are made.
                self.splits(key, 1.0)
                    && (!is_ready(key) || key.children().into_iter().all(&is_ready))
                    && !AROUND.iter().any(|&step| is_under_coarser(&is_split, key.beside(step)))
            });
            is_split.extend(row.iter().map(|&key| (key, true)));
            row = row.into_iter().flat_map(ChunkKey::children).collect();
        }
        let leaves = is_split.iter().filter(|&(&key, &split)| !split && is_ready(key));
        let sewn = leaves.map(|(&key, _)| {
            let neighbours = AROUND.map(|step| is_split.get(&key.beside(step)));
            (
                key,
                Seams::new(
                    neighbours.map(|is| is.is_none()),
                    neighbours.map(|is| is == Some(&true)),
                ),
            )
        });
        sewn.collect()
    }

    /// The largest chunks, which cover the view between them.
    fn roots(&self) -> impl Iterator<Item = ChunkKey> {
        ChunkKey::within(self.position, self.view_distance, self.top_level())
    }

    fn splits(&self, key: ChunkKey, slack: f64) -> bool {
        key.level > 0 && self.distance_to(key) < slack * self.chunk_reach * 0.5 * key.size()
    }
}

/// Whether `drawn` covers every point within `reach` of `centre` exactly once.
pub(crate) fn covers_once(drawn: &KeySet, centre: DVec2, reach: f64) -> bool {
    let ancestors = |key: ChunkKey| {
        (key.level + 1..=LodSelector::MAX_LEVEL)
            .map(move |level| ChunkKey::holding(key.centre(), level))
    };
    let above_drawn: KeySet = drawn.iter().flat_map(|&key| ancestors(key)).collect();
    let mut open: Vec<_> = ChunkKey::within(centre, reach, LodSelector::MAX_LEVEL).collect();
    while let Some(key) = open.pop() {
        match (drawn.contains(&key), above_drawn.contains(&key)) {
            (true, false) => {}
            (false, true) => open.extend(
                key.children().into_iter().filter(|child| child.distance_to(centre) < reach),
            ),
            _ => return false,
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::noise::Seed;

    fn selectors() -> impl Strategy<Value = LodSelector> {
        (-1e9..1e9, -1e4..1e4, prop_oneof![Just(0.0), 0.0..900.0], 3.3..6.0).prop_map(
            |(x, z, lift, chunk_reach)| LodSelector {
                position: DVec2::new(x, z),
                lift,
                view_distance: 4000.0,
                chunk_reach,
            },
        )
    }

    fn covering(drawn: &KeyMap<Seams>, point: DVec2) -> Vec<u8> {
        (0..=LodSelector::MAX_LEVEL)
            .filter(|&level| drawn.contains_key(&ChunkKey::holding(point, level)))
            .collect()
    }

    #[test]
    fn whatever_is_ready_nothing_overlaps_and_neighbours_are_within_a_level() {
        proptest!(ProptestConfig::with_cases(40), |(selector in selectors(), seed: u64, share in 0.6..1.0_f32, has_roots: bool)| {
            let is_ready = |key: ChunkKey| {
                has_roots && key.level == selector.top_level()
                    || Seed(seed).with(key.level.into()).at(key.cell).unit() < share.sqrt().sqrt()
            };
            let drawn = selector.drawn(is_ready);
            for key in drawn.keys() {
                prop_assert_eq!(covering(&drawn, key.centre()), [key.level]);
                for step in AROUND {
                    let beyond = key.centre() + step.as_dvec2() * (0.5 * key.size() + 1.0);
                    let levels = covering(&drawn, beyond);
                    prop_assert!(levels.iter().all(|level| level.abs_diff(key.level) <= 1));
                    let is_in_view = beyond.distance(selector.position) < selector.view_distance;
                    prop_assert!(levels.len() == 1 || !has_roots || !is_in_view);
                }
            }
        });
    }

    #[test]
    fn the_wanted_chunks_give_full_detail_and_are_kept() {
        proptest!(ProptestConfig::with_cases(20), |(selector in selectors())| {
            let wanted: KeySet = selector.wanted().into_iter().collect();
            prop_assert!(wanted.iter().all(|&key| selector.keeps(key)));
            let drawn = selector.drawn(|key| wanted.contains(&key));
            prop_assert_eq!(&drawn, &selector.drawn(|_| true));
            prop_assert!(drawn.keys().all(|&key| !selector.splits(key, 1.0)));
            prop_assert!(drawn.contains_key(&selector.finest_underfoot()));

            let (mut keys, underfoot): (KeySet, _) = (drawn.into_keys().collect(), selector.finest_underfoot());
            prop_assert!(covers_once(&keys, selector.position, 4000.0));
            keys.insert(underfoot.parent());
            prop_assert!(!covers_once(&keys, selector.position, 4000.0), "an overlap went unseen");
            keys.retain(|&key| key != underfoot && key != underfoot.parent());
            prop_assert!(!covers_once(&keys, selector.position, 4000.0), "a hole went unseen");
        });
    }

    #[test]
    fn twice_the_view_distance_adds_less_than_half_again() {
        let chunks = |view_distance| {
            LodSelector { position: DVec2::ONE, lift: 0.0, view_distance, chunk_reach: 4.0 }
                .drawn(|_| true)
                .len()
        };
        assert!(chunks(16_000.0) * 2 < chunks(8000.0) * 3);
        assert!(chunks(32_000.0) * 2 < chunks(16_000.0) * 3);
    }
}
