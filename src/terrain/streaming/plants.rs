//! Streams scattered objects: fine models nearby, then coarse ones, then impostors, and tufts.

use std::sync::Arc;

use bevy::{
    camera::visibility::VisibilityRange, light::NotShadowCaster, mesh::Indices, prelude::*,
};

use super::{
    job_queue::JobOutput,
    landscape::Landscape,
    landscape_props::LandscapeProps,
    stream::{ENTITY_BYTES, Stream, StreamRadius},
};
use crate::{
    art::{ModelLod, billboards::Billboards},
    mesh::ChunkKey,
    terrain::{
        PropMaterial, SharedBindings, Terrain, TerrainMaterial,
        render::{
            assets::{self, BoundedMesh},
            constants::{DENSE_REACH, FADE, SMALL, SMALL_HORIZON, SMALL_REACH, SPARSE_SHARE},
            materials::{ImpostorMaterial, PACKED, TuftMaterial},
            prop_assets::{self, Props},
        },
    },
    world::scatter::HeightPrecision,
};

/// Squares are made this many metres before they are needed.
const AHEAD: f32 = 20.0;

/// The distances, in metres, at which fine models, coarse models, impostors and tufts end.
pub(crate) fn reaches(terrain: &Terrain) -> [f32; 4] {
    terrain
        .quality
        .pick([
            [18.0, 45.0, 900.0, 32.0],
            [50.0, 130.0, 2400.0, 80.0],
            [80.0, 200.0, 3200.0, 120.0],
        ])
        .map(|reach: f32| reach.min(1.2 * terrain.reach() as f32))
}

struct Planter {
    world: Arc<crate::World>,
    props: Arc<Props>,
    reaches: [f32; 4],
    models: MeshMaterial3d<TerrainMaterial<PropMaterial>>,
    impostors: MeshMaterial3d<TerrainMaterial<ImpostorMaterial>>,
    tufts: MeshMaterial3d<TerrainMaterial<TuftMaterial>>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(spawn_streams);
}

fn spawn_streams(
    added: On<Add, LandscapeProps>,
    mut commands: Commands,
    landscapes: Query<(&Landscape, &LandscapeProps)>,
) {
    let entity = added.entity;
    let Ok((landscape, props)) = landscapes.get(entity) else { return };
    let landscape = landscape.clone();
    let props = props.clone();
    commands.queue(move |world: &mut World| {
        let streams = Planter::new(world, &landscape, props).streams();
        world.spawn_batch(streams.map(|stream| (stream, ChildOf(entity))));
    });
}

impl Planter {
    fn new(
        world: &mut World,
        landscape: &Landscape,
        LandscapeProps { props, material }: LandscapeProps,
    ) -> Arc<Self> {
        let (bindings, quality) = (world.resource::<SharedBindings>().clone(), landscape.quality);
        let impostors = ImpostorMaterial {
            colours: props.impostor_colours.clone(),
            forms: props.impostor_forms.clone(),
        };
        Arc::new(Self {
            world: landscape.world.clone(),
            reaches: reaches(landscape),
            models: material,
            impostors: bindings.add_material(world, quality, impostors),
            tufts: bindings.add_material(
                world,
                quality,
                TuftMaterial { sheets: props.sheets.clone() },
            ),
            props,
        })
    }

    fn streams(self: Arc<Self>) -> [(Stream, StreamRadius); 5] {
        let [fine, coarse, impostors, tufts] = self.reaches;
        let stream = |level, reach: f32, urgency, make: fn(&Self, ChunkKey) -> JobOutput| {
            let planter = self.clone();
            (
                Stream::new(move |key| make(&planter, key)),
                StreamRadius { level, reach: (reach + AHEAD).into(), urgency },
            )
        };
        [
            stream(0, fine, (2.5, 4.5), |planter, key| planter.models(key, ModelLod::Fine)),
            stream(1, coarse, (2.5, 4.5), |planter, key| planter.models(key, ModelLod::Coarse)),
            stream(2, impostors * SMALL_HORIZON, (4.0, 6.0), |planter, key| {
                planter.impostors(key, true)
            }),
            stream(3, impostors, (3.0, 6.0), |planter, key| planter.impostors(key, false)),
            stream(0, tufts, (3.0, 6.0), Self::tufts),
        ]
    }

    fn models(&self, key: ChunkKey, detail: ModelLod) -> JobOutput {
        let [fine, coarse, ..] = self.reaches;
        let objects =
            self.world.objects(key.north_west(), key.size(), HeightPrecision::Exact, |_| true);
        let bundles = objects.iter().filter_map(|object| {
            let mesh = self.props.meshes[self.props.library.variant_of(object)?][detail.pick(0, 1)]
                .clone();
            let transform = Transform {
                translation: object.offset_from(key.north_west()),
                rotation: object.rotation,
                scale: Vec3::splat(object.size),
            };
            let scale = if object.size < SMALL { SMALL_REACH } else { 1.0 };
            let range = VisibilityRange::abrupt(
                detail.pick(0.0, fine * FADE) * scale,
                detail.pick(fine, coarse) * scale,
            );
            Some((mesh, self.models.clone(), transform, range, prop_assets::tag(object, detail)))
        });
        let bundles: Vec<_> = bundles.collect();
        JobOutput::new(bundles.len() * ENTITY_BYTES, |world, square| {
            world.spawn_batch(bundles.into_iter().map(|bundle| (bundle, ChildOf(square))));
        })
    }

    fn impostors(&self, key: ChunkKey, small: bool) -> JobOutput {
        let has_such = |rule: &crate::recipe::ScatterRule| {
            if small { rule.sizes.0 < SMALL } else { rule.sizes.1 >= SMALL }
        };
        let mut objects =
            self.world.objects(key.north_west(), key.size(), HeightPrecision::Rough, has_such);
        objects.retain(|object| (object.size < SMALL) == small);
        let cards = Billboards::impostors(&objects, key.north_west(), &self.props.library);
        deliver_cards([(cards, self.impostors.clone())])
    }

    fn tufts(&self, key: ChunkKey) -> JobOutput {
        // The byte that a shader sees decides which half a tuft is in.
        let (sparse, dense): (Vec<_>, _) = (self.world.tufts(key.north_west(), key.size()))
            .into_iter()
            .partition(|tuft| (tuft.seed.unit() * 255.0).round() < SPARSE_SHARE * 255.0);
        deliver_cards([(sparse, 1.0), (dense, DENSE_REACH)].map(|(tufts, share)| {
            let cards = Billboards::tufts(&tufts, key.north_west());
            let reach = self.reaches[3] * share + 0.75 * key.size() as f32;
            let range = VisibilityRange { use_aabb: true, ..VisibilityRange::abrupt(0.0, reach) };
            (cards, (self.tufts.clone(), range, NotShadowCaster))
        }))
    }
}

/// Spawns each set of cards as one mesh, with the components beside it.
fn deliver_cards<B: Bundle>(sets: impl IntoIterator<Item = (Billboards, B)>) -> JobOutput {
    let sets = sets.into_iter().filter(|(cards, _)| !cards.feet.is_empty());
    let meshes = sets.map(|(cards, bundle)| {
        let (feet, indices) =
            (|| cards.feet.iter().copied(), Indices::U32(cards.triangles().into_flattened()));
        let bounds = (
            feet().fold(Vec3::MAX, Vec3::min) - cards.reach,
            feet().fold(Vec3::MIN, Vec3::max) + cards.reach,
        );
        (
            BoundedMesh {
                mesh: assets::mesh(cards.feet, indices)
                    .with_inserted_attribute(PACKED, cards.packed),
                bounds,
            },
            bundle,
        )
    });
    let meshes: Vec<_> = meshes.collect();
    JobOutput::new(meshes.iter().map(|(mesh, _)| mesh.bytes()).sum(), |world, square| {
        for (mesh, bundle) in meshes {
            let mesh = mesh.add_to(world);
            world.spawn((mesh, bundle, ChildOf(square)));
        }
    })
}
