//! Height, water and ray queries against the loaded chunks, and exact ones against the generator.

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
        chunk::height_field::{GroundSample, HeightField},
        lod_selection::LodSelector,
    },
    world::query::ray,
};

/// Queries the loaded ground, in render space.
#[derive(SystemParam)]
pub struct Ground<'w, 's> {
    shown: Query<'w, 's, (&'static Landscape, &'static Children), With<Shown>>,
    quadtrees: Query<'w, 's, &'static Stream, With<Quadtree>>,
    chunks: Query<'w, 's, &'static GroundChunk>,
    origin: Res<'w, Origin>,
}

/// The ground and water at one horizontal position.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Surface<'a> {
    /// The height of the ground.
    pub height: f32,
    /// The ground's unit normal.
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
        let field = self.finest_height_field(position)?;
        let GroundSample { height, water, biome, .. } = field.sample_at(position);
        let (landscape, _) = self.shown.single().ok()?;
        let biome = &landscape.world.recipe().biomes[biome].name;
        Some(Surface { height, normal: field.normal_at(position), biome, water })
    }

    /// The first point at which a ray meets the loaded ground, within `distance` metres. It passes
    /// through everything else; avian's `SpatialQuery` meets caves, buildings and trunks nearby.
    pub fn cast_ray(&self, ray: Ray3d, distance: f32) -> Option<Vec3> {
        let height = |position| Some(self.sample(position)?.height);
        let hit = ray::march_ray(
            self.origin.to_world(ray.origin),
            *ray.direction,
            distance.into(),
            height,
        )?;
        Some(self.origin.to_rendered(hit))
    }

    /// Samples the finest loaded chunk at a position in world metres.
    pub(crate) fn sample(&self, position: DVec2) -> Option<GroundSample> {
        Some(self.finest_height_field(position)?.sample_at(position))
    }

    /// Samples the ground below a point in world metres: a cave's floor if the point is in a cave, and
    /// otherwise the surface.
    pub(crate) fn sample_below(&self, point: DVec3) -> Option<GroundSample> {
        Some(self.finest_height_field(point.xz())?.sample_below(point))
    }

    /// Samples the surface at a position in world metres, only if it is loaded at full detail.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub(crate) fn sample_full_detail(&self, position: DVec2) -> Option<GroundSample> {
        Some(self.height_field(position, 0)?.sample_at(position))
    }

    /// The height of the floor of a loaded cave at a position, if there is room to stand on it.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub(crate) fn cave_floor(&self, position: DVec2) -> Option<f32> {
        self.height_field(position, 0)?.cave_floor(position)
    }

    /// The heights of the most detailed loaded chunk that contains `position`.
    fn finest_height_field(&self, position: DVec2) -> Option<&HeightField> {
        (0..=LodSelector::MAX_LEVEL).find_map(|level| self.height_field(position, level))
    }

    /// The heights of the chunk of one level of detail that contains `position`, if it is loaded.
    fn height_field(&self, position: DVec2, level: u8) -> Option<&HeightField> {
        let (_, streams) = self.shown.single().ok()?;
        let stream = self.quadtrees.iter_many(streams).next()?;
        let chunk = *stream.squares.get(&ChunkKey::containing(position, level))?;
        Some(&self.chunks.get(chunk).ok()?.height_field)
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
