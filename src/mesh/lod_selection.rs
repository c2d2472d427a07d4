//! Level-of-detail selection: which chunks of the quadtree to build, to keep and to draw.
//!
//! A chunk is replaced by its four children only when all are ready and it has no coarser neighbour.
//! So ground is never drawn twice or dropped, and neighbours are at most one level apart.

use std::f64::consts::SQRT_2;

use glam::DVec2;

use super::{
    ChunkKey, KeyMap, KeySet,
    sewing::{NEIGHBOUR_OFFSETS, Seams},
};
use crate::world::World;

/// The scale of the distances at which chunks are drawn, which the next two are relative to.
const DRAW_SCALE: f64 = 1.0;
/// Chunks are built this many times further out than they are drawn, so that they are ready in time.
const PREFETCH_SCALE: f64 = 1.15;
/// Chunks are kept this many times further out, so that walking to and fro builds none twice.
const KEEP_SCALE: f64 = 1.35;

/// Chooses chunks for one position of the viewer. Distances are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LodSelector {
    /// The viewer's X and Z in the world.
    pub position: DVec2,
    /// How high the viewer counts as being above the ground. It adds to the distance of every chunk.
    pub lod_height: f64,
    pub view_distance: f64,
    /// How many of its own widths away a chunk is drawn before its parent takes over.
    pub lod_distance_ratio: f64,
    /// The coarsest level that it may use.
    pub max_level: u8,
}

impl LodSelector {
    /// The coarsest level of all, whose chunks are 16 km wide.
    pub const MAX_LEVEL: u8 = 9;

    /// The coarsest level for a world. Without coarse levels of its own, a chunk of over 4 km would
    /// take too long to erode.
    pub fn max_level_for(world: &World) -> u8 {
        if world.has_coarse_levels() { Self::MAX_LEVEL } else { 7 }
    }

    /// The distance from the viewer to the nearest point of a chunk, were the ground level.
    pub fn distance_to(&self, key: ChunkKey) -> f64 {
        DVec2::new(key.distance_to(self.position), self.lod_height).length()
    }

    /// The level of the quadtree's roots: the finest that is drawn as far out as the view distance.
    pub fn top_level(&self) -> u8 {
        (1..self.max_level)
            .find(|&level| {
                self.lod_distance_ratio * ChunkKey::size_at_level(level) >= self.view_distance
            })
            .unwrap_or(self.max_level)
    }

    /// The distances, in a chunk's own widths, at which it starts and ends morphing into its parent.
    pub fn morph_range(&self) -> (f32, f32) {
        // The split distance plus a diagonal: the furthest corner that its children can reach.
        let start = 0.5 * self.lod_distance_ratio + SQRT_2;
        (start as f32, self.lod_distance_ratio as f32)
    }

    /// The chunk that is drawn under the viewer once every wanted chunk is ready.
    pub fn chunk_under_viewer(&self) -> ChunkKey {
        let chunk_at = |level| ChunkKey::containing(self.position, level);
        let top_level = self.top_level();
        let level = (0..top_level)
            .find(|&level| self.is_near_enough_to_split(chunk_at(level + 1), DRAW_SCALE))
            .unwrap_or(top_level);
        chunk_at(level)
    }

    /// The chunks to build, coarsest first: all that are drawn or soon may be, and their ancestors.
    pub fn wanted_chunks(&self) -> Vec<ChunkKey> {
        // A breadth-first walk, with the result as its queue.
        let mut wanted: Vec<_> = self.roots().collect();
        let mut next = 0;
        while let Some(&key) = wanted.get(next) {
            if self.is_near_enough_to_split(key, PREFETCH_SCALE) {
                wanted.extend(key.children());
            }
            next += 1;
        }
        wanted
    }

    /// Whether a chunk that has been built is still near enough to stay in memory.
    pub fn should_keep(&self, key: ChunkKey) -> bool {
        let top_level = self.top_level();
        if key.level < top_level {
            return self.is_near_enough_to_split(key.parent(), KEEP_SCALE);
        }
        key.level == top_level && key.distance_to(self.position) < self.view_distance * KEEP_SCALE
    }

    /// The chunks to draw, out of those that are ready, and how each is sewn to its neighbours.
    pub fn chunks_to_draw(&self, is_ready: impl Fn(ChunkKey) -> bool) -> KeyMap<Seams> {
        let tree = self.build_quadtree(&is_ready);
        tree.leaves().filter(|&key| is_ready(key)).map(|key| (key, tree.seams_of(key))).collect()
    }

    /// Splits the roots, a level at a time, as far as distance, readiness and neighbours allow.
    fn build_quadtree(&self, is_ready: &impl Fn(ChunkKey) -> bool) -> Quadtree {
        let mut tree = Quadtree { nodes: KeyMap::default(), top_level: self.top_level() };
        let mut level_keys: Vec<_> = self.roots().collect();
        while !level_keys.is_empty() {
            tree.nodes.extend(level_keys.iter().map(|&key| (key, QuadtreeNode::Leaf)));
            level_keys.retain(|&key| self.should_split(key, &tree, is_ready));
            tree.nodes.extend(level_keys.iter().map(|&key| (key, QuadtreeNode::Split)));
            level_keys = level_keys.into_iter().flat_map(ChunkKey::children).collect();
        }
        tree
    }

    /// Whether to draw a leaf's children in its place. `tree` is complete down to the leaf's level.
    fn should_split(
        &self,
        key: ChunkKey,
        tree: &Quadtree,
        is_ready: &impl Fn(ChunkKey) -> bool,
    ) -> bool {
        if !self.is_near_enough_to_split(key, DRAW_SCALE) {
            return false;
        }
        // A chunk that is not ready has nothing to show, so it need not wait for its children. After
        // a teleport, this lets the ground under the viewer be drawn before its ancestors are built.
        if is_ready(key) && !key.children().into_iter().all(is_ready) {
            return false;
        }
        // The children would be two levels finer than such a neighbour, which cannot be sewn.
        let has_coarser_neighbour = NEIGHBOUR_OFFSETS
            .iter()
            .any(|&offset| tree.leaf_above(key.neighbour(offset)).is_some_and(is_ready));
        !has_coarser_neighbour
    }

    /// The largest chunks, which together cover the view.
    fn roots(&self) -> impl Iterator<Item = ChunkKey> {
        ChunkKey::within(self.position, self.view_distance, self.top_level())
    }

    /// Whether a chunk is within `scale` times the distance at which its children are drawn.
    fn is_near_enough_to_split(&self, key: ChunkKey, scale: f64) -> bool {
        key.level > 0 && self.distance_to(key) < scale * self.lod_distance_ratio * 0.5 * key.size()
    }
}

/// The chunks that one selection visits.
struct Quadtree {
    nodes: KeyMap<QuadtreeNode>,
    top_level: u8,
}

#[derive(Clone, Copy, PartialEq)]
enum QuadtreeNode {
    /// Drawn, if it is ready.
    Leaf,
    /// Replaced by its four children.
    Split,
}

impl Quadtree {
    fn leaves(&self) -> impl Iterator<Item = ChunkKey> {
        self.nodes.iter().filter(|&(_, &node)| node == QuadtreeNode::Leaf).map(|(&key, _)| key)
    }

    /// The ancestor of `key` at which the tree ends, if it ends before it reaches `key`.
    fn leaf_above(&self, key: ChunkKey) -> Option<ChunkKey> {
        let mut ancestor = key;
        loop {
            if let Some(&node) = self.nodes.get(&ancestor) {
                return (ancestor != key && node == QuadtreeNode::Leaf).then_some(ancestor);
            }
            if ancestor.level >= self.top_level {
                return None;
            }
            ancestor = ancestor.parent();
        }
    }

    /// Where a leaf meets other levels. A neighbour that is not in the tree counts as coarser.
    fn seams_of(&self, key: ChunkKey) -> Seams {
        let neighbours = NEIGHBOUR_OFFSETS.map(|offset| self.nodes.get(&key.neighbour(offset)));
        let coarser = neighbours.map(|node| node.is_none());
        let finer = neighbours.map(|node| node == Some(&QuadtreeNode::Split));
        Seams::new(coarser, finer)
    }
}

/// Whether `drawn` covers every point within `radius` metres of `centre`, with no hole or overlap.
pub(crate) fn covers_exactly_once(drawn: &KeySet, centre: DVec2, radius: f64) -> bool {
    let ancestors = |key: ChunkKey| {
        (key.level + 1..=LodSelector::MAX_LEVEL)
            .map(move |level| ChunkKey::containing(key.centre(), level))
    };
    let ancestors_of_drawn: KeySet = drawn.iter().flat_map(|&key| ancestors(key)).collect();
    let mut to_visit: Vec<_> = ChunkKey::within(centre, radius, LodSelector::MAX_LEVEL).collect();
    while let Some(key) = to_visit.pop() {
        let is_drawn = drawn.contains(&key);
        let has_drawn_descendant = ancestors_of_drawn.contains(&key);
        // Both is an overlap, and neither is a hole.
        if is_drawn == has_drawn_descendant {
            return false;
        }
        if has_drawn_descendant {
            let children = key.children().into_iter();
            to_visit.extend(children.filter(|child| child.distance_to(centre) < radius));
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
            |(x, z, height, ratio)| LodSelector {
                position: DVec2::new(x, z),
                lod_height: height,
                view_distance: 4000.0,
                lod_distance_ratio: ratio,
                max_level: LodSelector::MAX_LEVEL,
            },
        )
    }

    fn levels_drawn_at(drawn: &KeyMap<Seams>, point: DVec2) -> Vec<u8> {
        (0..=LodSelector::MAX_LEVEL)
            .filter(|&level| drawn.contains_key(&ChunkKey::containing(point, level)))
            .collect()
    }

    #[test]
    fn whatever_is_ready_nothing_overlaps_and_neighbours_are_within_a_level() {
        proptest!(ProptestConfig::with_cases(40), |(selector in selectors(), seed: u64, share in 0.6..1.0_f32, has_roots: bool)| {
            let is_ready = |key: ChunkKey| {
                has_roots && key.level == selector.top_level()
                    || Seed(seed).with(key.level.into()).at(key.cell).unit() < share.sqrt().sqrt()
            };
            let drawn = selector.chunks_to_draw(is_ready);
            for key in drawn.keys() {
                prop_assert_eq!(levels_drawn_at(&drawn, key.centre()), [key.level]);
                for step in NEIGHBOUR_OFFSETS {
                    let beyond = key.centre() + step.as_dvec2() * (0.5 * key.size() + 1.0);
                    let levels = levels_drawn_at(&drawn, beyond);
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
            let wanted: KeySet = selector.wanted_chunks().into_iter().collect();
            prop_assert!(wanted.iter().all(|&key| selector.should_keep(key)));
            let drawn = selector.chunks_to_draw(|key| wanted.contains(&key));
            prop_assert_eq!(&drawn, &selector.chunks_to_draw(|_| true));
            prop_assert!(drawn.keys().all(|&key| !selector.is_near_enough_to_split(key, DRAW_SCALE)));
            prop_assert!(drawn.contains_key(&selector.chunk_under_viewer()));

            let mut keys: KeySet = drawn.into_keys().collect();
            let underfoot = selector.chunk_under_viewer();
            prop_assert!(covers_exactly_once(&keys, selector.position, 4000.0));
            keys.insert(underfoot.parent());
            prop_assert!(!covers_exactly_once(&keys, selector.position, 4000.0), "an overlap went unseen");
            keys.retain(|&key| key != underfoot && key != underfoot.parent());
            prop_assert!(!covers_exactly_once(&keys, selector.position, 4000.0), "a hole went unseen");
        });
    }

    #[test]
    fn doubling_the_view_distance_adds_under_half_as_many_chunks() {
        let chunk_count = |view_distance| {
            LodSelector {
                position: DVec2::ONE,
                lod_height: 0.0,
                view_distance,
                lod_distance_ratio: 4.0,
                max_level: LodSelector::MAX_LEVEL,
            }
            .chunks_to_draw(|_| true)
            .len()
        };
        assert!(chunk_count(16_000.0) * 2 < chunk_count(8000.0) * 3);
        assert!(chunk_count(32_000.0) * 2 < chunk_count(16_000.0) * 3);
        assert!(chunk_count(64_000.0) * 2 < chunk_count(32_000.0) * 3);
    }
}
