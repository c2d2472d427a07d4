//! The mesh of raindrops, snowflakes and lightning, which `shaders/sky/precipitation.wgsl` moves.

use bevy::{
    camera::visibility::{NoAutoAabb, NoFrustumCulling},
    prelude::*,
};

use super::materials::PrecipitationMaterial;
use crate::{
    Quality,
    noise::Seed,
    terrain::{
        IgnoresOrigin, LocalWeather, Terrain, TerrainSystems,
        render::{
            assets,
            constants::BOLT_SEGMENTS,
            shared_bindings::{DrawOrder, add_ordered_material},
        },
    },
};

/// On the mesh, with the quality that it was made for.
#[derive(Component)]
struct Precipitation(Quality);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (spawn_for_quality.run_if(crate::terrain::quality_changed), show_while_it_falls)
            .chain()
            .in_set(TerrainSystems::Place)
            .ambiguous_with(TerrainSystems::Place),
    );
}

fn spawn_for_quality(world: &mut World) {
    let quality = world.resource::<Terrain>().quality;
    match world.query::<(Entity, &Precipitation)>().single(world) {
        Ok((_, old)) if old.0 == quality => return,
        Ok((old, _)) => _ = world.despawn(old),
        Err(_) => {}
    }
    let mesh = Mesh3d(world.add_asset(particle_mesh(quality.pick([5000, 24_000, 40_000]))));
    let material = add_ordered_material(world, quality, DrawOrder::Last, PrecipitationMaterial {});
    world.spawn((
        Precipitation(quality),
        mesh,
        material,
        NoFrustumCulling,
        NoAutoAabb,
        IgnoresOrigin,
    ));
}

/// A square for each segment of a bolt, and then for each drop. A drop's position is a random point of
/// the unit cube. A segment's X is −1, and its Y its number.
fn particle_mesh(drops: usize) -> Mesh {
    let segments = (0..2 * BOLT_SEGMENTS).map(|number| Vec3::new(-1.0, number as f32, 0.0));
    let drops = (0..drops as i64)
        .map(|drop| Vec3::from([0, 1, 2].map(|axis| Seed(0).with(drop).with(axis).unit())));
    let positions: Vec<_> = segments.chain(drops).flat_map(|position| [position; 4]).collect();
    let corners = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].repeat(positions.len() / 4);
    let squares = (0..positions.len() as u32).step_by(4);
    let triangles = squares.flat_map(|at| [[at, at + 1, at + 3], [at, at + 3, at + 2]]);
    assets::triangle_mesh(assets::narrow_indices(&triangles.collect::<Vec<_>>()))
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, corners)
}

fn show_while_it_falls(
    weather: Res<LocalWeather>,
    mut visibility: Single<&mut Visibility, With<Precipitation>>,
) {
    let is_falling = weather.air.falling > 0.0;
    visibility.set_if_neq(if is_falling { Visibility::Inherited } else { Visibility::Hidden });
}
