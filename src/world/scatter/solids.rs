//! Keeps objects and tufts out of boulders and crags.

use glam::{DVec2, Vec3Swizzles};

use super::{OBJECT_SPACING, ScatterObject};
use crate::{
    noise::Bounds,
    world::{
        SampledArea, World,
        lattice::patch::{CellRange, cell_of},
        rock::{self, Block, Tier},
    },
};

/// A boulder's radius on the ground, as a share of its size.
const BOULDER_RADIUS: f32 = 1.0;
/// No solid object keeps others further off than this, in metres.
const MAX_RADIUS: f32 = 8.0;
/// How far an object's trunk keeps from a solid, in metres.
const TRUNK_CLEARANCE: f32 = 0.5;
/// The width of the cells by which solids are looked up, in metres.
const CELL_WIDTH: f64 = 8.0;

enum Solid {
    /// Its centre and its radius.
    Boulder(DVec2, f32),
    Block(Block),
}

impl Solid {
    fn bounds(&self) -> Bounds {
        match self {
            Self::Boulder(centre, radius) => Bounds::around(*centre, (*radius).into()),
            Self::Block(block) => Bounds::around(block.centre, block.radius().into()),
        }
    }

    /// Whether an object's foot is inside it, or under it.
    fn holds(&self, object: &ScatterObject) -> bool {
        /// Objects stand on rough heights, so a block counts until it is this far under them, in metres.
        const BURIED: f32 = 0.6;
        let foot = object.position.xz();
        let margin = if object.rule.is_tuft() { 0.0 } else { TRUNK_CLEARANCE };
        match self {
            Self::Boulder(centre, radius) => {
                !object.rule.solid && foot.distance(*centre) < f64::from(radius + margin)
            }
            Self::Block(block) => {
                block.covers(foot, margin) && block.top_at(foot) + BURIED > object.position.y as f32
            }
        }
    }
}

impl World {
    /// Whether the recipe has anything that keeps objects out.
    pub(super) fn has_solids(&self) -> bool {
        (self.scaled_recipe.biomes.iter())
            .any(|biome| biome.bedrock.has_blocks() || biome.scatter.iter().any(|rule| rule.solid))
    }

    /// The samples that decide where objects stand within `bounds`, and where the solids that reach
    /// into them do.
    pub(super) fn sample_for_objects(&self, bounds: Bounds) -> SampledArea {
        let margin =
            if self.has_solids() { Tier::Ledges.margin() + rock::LEDGE_REACH } else { 0.0 };
        self.sample_area(&SampledArea::aligned_grid(bounds.grown(margin), OBJECT_SPACING))
    }

    /// Removes those of some objects within `bounds` that stand in a solid. `area` is from
    /// [`Self::sample_for_objects`].
    pub(super) fn clear_solids(
        &self,
        area: &SampledArea,
        bounds: Bounds,
        objects: &mut Vec<ScatterObject>,
    ) {
        if objects.is_empty() || !self.has_solids() {
            return;
        }
        let near = bounds.grown(rock::LEDGE_REACH);
        let boulders = self.scatter_over(area, near, |rule| rule.solid && !rule.is_tuft());
        let boulders = boulders.iter().map(|boulder| {
            Solid::Boulder(boulder.position.xz(), (BOULDER_RADIUS * boulder.size).min(MAX_RADIUS))
        });
        let ledges = self.blocks_over(area, near, Tier::Ledges);
        let crags = self.blocks(bounds.grown(rock::CRAG_REACH), Tier::Crags);
        let solids: Vec<_> =
            boulders.chain(ledges.into_iter().chain(crags).map(Solid::Block)).collect();

        let range = CellRange::touching(bounds, CELL_WIDTH);
        let mut cells: Vec<Vec<&Solid>> = vec![Vec::new(); range.len()];
        for solid in &solids {
            let reached = CellRange::touching(solid.bounds().grown(1.0), CELL_WIDTH);
            for cell in reached.intersection(range).iter() {
                cells[range.index(cell)].push(solid);
            }
        }
        objects.retain(|object| {
            let cell = range.index(cell_of(object.position.xz(), CELL_WIDTH));
            !cells[cell].iter().any(|solid| solid.holds(object))
        });
    }
}
