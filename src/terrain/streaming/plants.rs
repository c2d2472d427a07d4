//! Streams plants and rocks. Each level of detail is a stream of its own: fine models nearby, then
//! coarse ones, then impostors. Tufts of grass are another.

use std::sync::Arc;

use bevy::{light::NotShadowCaster, prelude::*};

use super::{
    distance_culling::ShownWithin,
    job_queue::JobOutput,
    job_source::JobSource,
    landscape::Landscape,
    landscape_props::LandscapeProps,
    stream::{ENTITY_BYTES, Stream, StreamRadius},
};
use crate::{
    art::{ModelLod, billboards::Billboards},
    mesh::ChunkKey,
    recipe::ScatterRule,
    terrain::{
        PropMaterial, Terrain, TerrainMaterial, add_material,
        render::{
            assets::{self, BoundedMesh},
            constants::{
                DENSE_REACH, LOD_FADE_START, SMALL_IMPOSTOR_SCALE, SMALL_LOD_SCALE,
                SMALL_OBJECT_SIZE, SPARSE_SHARE,
            },
            materials::{ImpostorMaterial, TuftMaterial},
            prop_assets::{self, PropSet},
            vertex_attributes::{BILLBOARD_DATA, FOOT_HEIGHT},
        },
    },
    world::{locations::at_height, scatter::HeightPrecision},
};

/// Squares are built this many metres before they come into range.
const PRELOAD_DISTANCE: f32 = 20.0;

/// The distance at which each level of detail ends, in metres.
#[derive(Clone, Copy)]
pub(crate) struct PlantRanges {
    fine: f32,
    coarse: f32,
    impostors: f32,
    tufts: f32,
}

impl PlantRanges {
    /// The ranges for the terrain's quality, cut off a little beyond its view distance.
    pub fn new(terrain: &Terrain) -> Self {
        let ranges: [f32; 4] = terrain.quality.pick([
            [18.0, 45.0, 900.0, 32.0],
            [50.0, 130.0, 2400.0, 80.0],
            [80.0, 200.0, 3200.0, 120.0],
        ]);
        let limit = 1.2 * terrain.effective_view_distance() as f32;
        let [fine, coarse, impostors, tufts] = ranges.map(|range| range.min(limit));
        Self { fine, coarse, impostors, tufts }
    }

    /// In the order that the shaders read them.
    pub fn to_array(self) -> [f32; 4] {
        [self.fine, self.coarse, self.impostors, self.tufts]
    }
}

/// Which side of [`SMALL_OBJECT_SIZE`] an object's size is on. Each has its own stream of impostors.
#[derive(Clone, Copy, PartialEq)]
enum SizeClass {
    Small,
    Large,
}

/// What the jobs of one landscape's plant streams need.
struct PlantBuilder {
    source: JobSource,
    props: Arc<PropSet>,
    ranges: PlantRanges,
    model_material: MeshMaterial3d<TerrainMaterial<PropMaterial>>,
    impostor_material: MeshMaterial3d<TerrainMaterial<ImpostorMaterial>>,
    tuft_material: MeshMaterial3d<TerrainMaterial<TuftMaterial>>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(spawn_plant_streams);
}

/// Starts streaming a landscape's plants and rocks, once it has their models.
fn spawn_plant_streams(
    added: On<Add, LandscapeProps>,
    mut commands: Commands,
    landscapes: Query<(&Landscape, &LandscapeProps, &JobSource)>,
) {
    let entity = added.entity;
    let Ok((landscape, props, source)) = landscapes.get(entity) else { return };
    let landscape = landscape.clone();
    let props = props.clone();
    let source = source.clone();
    commands.queue(move |world: &mut World| {
        let streams = Arc::new(PlantBuilder::new(world, &landscape, props, source)).streams();
        world.spawn_batch(streams.map(|stream| (stream, ChildOf(entity))));
    });
}

impl PlantBuilder {
    /// Also adds the materials for impostors and tufts to the app.
    fn new(
        world: &mut World,
        landscape: &Landscape,
        props: LandscapeProps,
        source: JobSource,
    ) -> Self {
        let LandscapeProps { props, material } = props;
        let impostors = ImpostorMaterial {
            colours: props.impostor_colours.clone(),
            normals: props.impostor_normals.clone(),
        };
        let tufts = TuftMaterial { textures: props.textures.clone() };
        Self {
            source,
            props,
            ranges: PlantRanges::new(landscape),
            model_material: material,
            impostor_material: add_material(world, landscape.quality, impostors),
            tuft_material: add_material(world, landscape.quality, tufts),
        }
    }

    /// The streams of fine models, coarse models, small impostors, large impostors and tufts.
    fn streams(self: Arc<Self>) -> [(Stream, StreamRadius); 5] {
        let PlantRanges { fine, coarse, impostors, tufts } = self.ranges;
        let stream = |level, range: f32, priorities, build: fn(&Self, ChunkKey) -> JobOutput| {
            let builder = self.clone();
            let radius = (range + PRELOAD_DISTANCE).into();
            (
                Stream::new(move |key| build(&builder, key)),
                StreamRadius { level, radius, priorities },
            )
        };
        [
            stream(0, fine, (2.5, 4.5), |this, key| this.build_models(key, ModelLod::Fine)),
            stream(1, coarse, (2.5, 4.5), |this, key| this.build_models(key, ModelLod::Coarse)),
            stream(2, impostors * SMALL_IMPOSTOR_SCALE, (4.0, 6.0), |this, key| {
                this.build_impostors(key, SizeClass::Small)
            }),
            stream(3, impostors, (3.0, 6.0), |this, key| {
                this.build_impostors(key, SizeClass::Large)
            }),
            stream(0, tufts, (3.0, 6.0), Self::build_tufts),
        ]
    }

    /// Makes an entity for each object in a square, visible over the range of one level of detail.
    fn build_models(&self, key: ChunkKey, lod: ModelLod) -> JobOutput {
        let PlantRanges { fine, coarse, .. } = self.ranges;
        let (start, end) = lod.pick((0.0, fine), (fine * LOD_FADE_START, coarse));
        let generator = self.source.world();
        let objects =
            generator.objects(key.north_west(), key.size(), HeightPrecision::Exact, |_| true);
        let bundles = objects.iter().filter_map(|object| {
            let variant = self.props.library.variant_of(object)?;
            let mesh = self.props.meshes[variant][lod.pick(0, 1)].clone();
            let transform = Transform {
                translation: object.offset_from(key.north_west()),
                rotation: object.rotation,
                scale: Vec3::splat(object.size),
            };
            let range_scale = if object.size < SMALL_OBJECT_SIZE { SMALL_LOD_SCALE } else { 1.0 };
            let range = ShownWithin::new(object.position, start * range_scale..end * range_scale);
            let tag = prop_assets::mesh_tag(object, lod);
            Some((mesh, self.model_material.clone(), transform, range, tag))
        });
        let bundles: Vec<_> = bundles.collect();
        JobOutput::new(bundles.len() * ENTITY_BYTES, |world, square| {
            world.spawn_batch(bundles.into_iter().map(|bundle| (bundle, ChildOf(square))));
        })
    }

    /// Builds one mesh with an impostor for each object of a size class in a square.
    fn build_impostors(&self, key: ChunkKey, class: SizeClass) -> JobOutput {
        let may_be_in_class = |rule: &ScatterRule| match class {
            SizeClass::Small => rule.sizes.0 < SMALL_OBJECT_SIZE,
            SizeClass::Large => rule.sizes.1 >= SMALL_OBJECT_SIZE,
        };
        let generator = self.source.world();
        let mut objects = generator.objects(
            key.north_west(),
            key.size(),
            HeightPrecision::Rough,
            may_be_in_class,
        );
        objects.retain(|object| (object.size < SMALL_OBJECT_SIZE) == (class == SizeClass::Small));
        let billboards = Billboards::impostors(&objects, key.north_west(), &self.props.library);
        billboard_output([(billboards, self.impostor_material.clone())])
    }

    /// Builds a square's grass as two meshes: a sparse one for the whole range, and a dense one nearby.
    fn build_tufts(&self, key: ChunkKey) -> JobOutput {
        let generator = self.source.world();
        let tufts = generator.tufts(key.north_west(), key.size());
        // Rounded to the byte that the shader sees, so that both agree on which mesh a tuft is in.
        let (sparse, dense): (Vec<_>, _) = tufts
            .into_iter()
            .partition(|tuft| (tuft.seed.unit() * 255.0).round() < SPARSE_SHARE * 255.0);
        billboard_output([(sparse, 1.0), (dense, DENSE_REACH)].map(|(tufts, share)| {
            let billboards = Billboards::tufts(&tufts, key.north_west());
            let corner = at_height(key.north_west(), 0.0);
            let range = ShownWithin::near_box(corner, billboards.feet, self.ranges.tufts * share);
            (billboards, (self.tuft_material.clone(), range, NotShadowCaster))
        }))
    }
}

/// A job output that spawns each set of billboards as one mesh, with the components given beside it.
fn billboard_output<B: Bundle>(sets: impl IntoIterator<Item = (Billboards, B)>) -> JobOutput {
    let meshes: Vec<_> = sets
        .into_iter()
        .filter(|(billboards, _)| !billboards.packed.is_empty())
        .map(|(billboards, bundle)| (billboard_mesh(billboards), bundle))
        .collect();
    let bytes = meshes.iter().map(|(mesh, _)| mesh.upload_bytes()).sum();
    JobOutput::new(bytes, |world, square| {
        for (mesh, bundle) in meshes {
            let mesh = mesh.add_to(world);
            world.spawn((mesh, bundle, ChildOf(square)));
        }
    })
}

/// Converts billboards to a mesh, with bounds that hold the quads which the vertex shader spreads out.
fn billboard_mesh(billboards: Billboards) -> BoundedMesh {
    let (min, max) = billboards.feet;
    let bounds = (min - billboards.max_extent, max + billboards.max_extent);
    let mesh = assets::triangle_mesh(assets::narrow_indices(&billboards.triangles()))
        .with_inserted_attribute(FOOT_HEIGHT, billboards.heights)
        .with_inserted_attribute(BILLBOARD_DATA, billboards.packed);
    BoundedMesh { mesh, bounds }
}
