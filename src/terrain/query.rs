//! Questions about the ground.

use bevy::{
    ecs::system::SystemParam,
    math::{DVec2, DVec3},
    prelude::*,
};

use super::{
    Origin, Terrain,
    streaming::{
        ground::{GroundChunk, Quadtree},
        landscape::{Landscape, Shown},
        stream::Stream,
    },
};
use crate::{
    mesh::{
        ChunkKey,
        chunk::{GroundSample, HeightField},
        lod_selection::LodSelector,
    },
    world::query::ray,
};

/// Tells of the ground, in render space.
#[derive(SystemParam)]
pub struct Ground<'w, 's> {
    shown: Query<'w, 's, (&'static Landscape, &'static Children), With<Shown>>,
    trees: Query<'w, 's, &'static Stream, With<Quadtree>>,
    chunks: Query<'w, 's, &'static GroundChunk>,
    origin: Res<'w, Origin>,
}

/// What there is over or under a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Surface<'a> {
    /// The height of the ground.
    pub height: f32,
    /// The way that it faces.
    pub normal: Vec3,
    /// The name of the strongest biome.
    pub biome: &'a str,
    /// The level of the sea, lake or river that covers it, if any.
    pub water: Option<f32>,
}

impl Ground<'_, '_> {
    /// The ground as it is loaded: exact near the viewer, rougher far off, and nothing out of view.
    /// It never generates, so it is always quick. [`Terrain::surface`] answers anywhere.
    pub fn surface(&self, point: Vec3) -> Option<Surface<'_>> {
        let position = self.origin.to_world(point).xz();
        let floor = self.finest(position)?;
        let GroundSample { height, water, biome, .. } = floor.at(position);
        let biome = &self.shown.single().ok()?.0.world.recipe().biomes[biome].name;
        Some(Surface { height, normal: floor.normal(position), biome, water })
    }

    /// The first point at which a ray meets the loaded ground, within `distance` metres. It passes
    /// through everything else; avian's `SpatialQuery` meets caves, buildings and trunks nearby.
    pub fn cast_ray(&self, ray: Ray3d, distance: f32) -> Option<Vec3> {
        let height = |position| Some(self.at(position)?.height);
        let hit =
            ray::march(self.origin.to_world(ray.origin), *ray.direction, distance.into(), height)?;
        Some(self.origin.to_rendered(hit))
    }

    /// The surface, from the finest chunk that has been made there.
    pub(crate) fn at(&self, position: DVec2) -> Option<GroundSample> {
        Some(self.finest(position)?.at(position))
    }

    /// The same, unless the point is in a cave.
    pub(crate) fn under(&self, point: DVec3) -> Option<GroundSample> {
        Some(self.finest(point.xz())?.under(point))
    }

    /// Only from a chunk of full detail.
    pub(crate) fn exactly_at(&self, position: DVec2) -> Option<GroundSample> {
        Some(self.floor(position, 0)?.at(position))
    }

    pub(crate) fn cave_floor(&self, position: DVec2) -> Option<f32> {
        self.floor(position, 0)?.cave_floor(position)
    }

    fn finest(&self, position: DVec2) -> Option<&HeightField> {
        (0..=LodSelector::MAX_LEVEL).find_map(|level| self.floor(position, level))
    }

    fn floor(&self, position: DVec2, level: u8) -> Option<&HeightField> {
        let stream = self.trees.iter_many(self.shown.single().ok()?.1).next()?;
        Some(
            &self.chunks.get(*stream.squares.get(&ChunkKey::holding(position, level))?).ok()?.floor,
        )
    }
}

impl Terrain {
    /// The exact ground at any position in world metres, loaded or not. Somewhere new, it takes a
    /// fraction of a second, so ask for many far places from another thread.
    pub fn surface(&self, position: DVec2) -> Surface<'_> {
        let crate::Probe { height, water, biome, .. } = self.world.probe(position);
        Surface {
            height,
            normal: self.world.normal(position),
            biome: &self.world.recipe().biomes[biome].name,
            water,
        }
    }
}
