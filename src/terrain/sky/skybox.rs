//! Draws the sky, and shines its sun or moon on the land, unless the app has a light of its own.

use bevy::{
    asset::RenderAssetUsages,
    camera::{Exposure, visibility::NoFrustumCulling},
    light::{CascadeShadowConfigBuilder, DirectionalLightShadowMap, NotShadowCaster},
    mesh::{MeshVertexBufferLayoutRef, PrimitiveTopology},
    pbr::{MaterialExtension, MaterialExtensionKey, MaterialExtensionPipeline},
    prelude::*,
    render::render_resource::{
        AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError,
    },
    shader::ShaderRef,
};

use super::sun::Sunlight;
use crate::terrain::{
    Daylight, Sun, Terrain, TerrainSystems, add_material,
    render::{pipeline::bind_vertices, shared_bindings::register_material},
    shader,
};

#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct SkyMaterial {}

impl MaterialExtension for SkyMaterial {
    fn vertex_shader() -> ShaderRef {
        shader("sky/sky")
    }

    fn fragment_shader() -> ShaderRef {
        shader("sky/sky")
    }

    /// Masked meshes are drawn after opaque ones, so only the pixels that the land leaves are shaded.
    fn alpha_mode() -> Option<AlphaMode> {
        Some(AlphaMode::Mask(0.0))
    }

    fn enable_prepass() -> bool {
        false
    }

    fn specialize(
        _: &MaterialExtensionPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: MaterialExtensionKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        bind_vertices(descriptor, layout, &[Mesh::ATTRIBUTE_POSITION])
    }
}

/// Marks the full-screen triangle that the sky is drawn on.
#[derive(Component)]
struct SkyMesh;

pub(super) fn plugin(app: &mut App) {
    register_material::<SkyMaterial>(app);
    app.add_systems(Startup, spawn_sky_and_sunlight).add_systems(
        PostUpdate,
        (apply_quality.run_if(resource_changed::<Terrain>), defer_to_app_light, update_sunlight)
            .chain()
            .in_set(TerrainSystems::Place),
    );
}

fn spawn_sky_and_sunlight(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>) {
    // One triangle that covers the screen.
    let corners = vec![[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0]];
    let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners);
    commands.spawn((SkyMesh, Mesh3d(meshes.add(mesh)), NoFrustumCulling, NotShadowCaster));
    let light = DirectionalLight {
        shadow_maps_enabled: true,
        shadow_depth_bias: 0.03,
        shadow_normal_bias: 1.6,
        ..default()
    };
    commands.spawn((Sunlight, light));
}

/// Sets the shadow cascades, the shadow map's size and the sky's material for the terrain's quality.
fn apply_quality(
    mut commands: Commands,
    terrain: Res<Terrain>,
    sky: Single<Entity, With<SkyMesh>>,
    sun: Single<Entity, With<Sunlight>>,
) {
    let quality = terrain.quality;
    let sky = *sky;
    let (num_cascades, first_cascade_far_bound, maximum_distance) =
        quality.pick([(1, 40.0, 55.0), (3, 16.0, 280.0), (4, 14.0, 520.0)]);
    commands.entity(*sun).insert(
        CascadeShadowConfigBuilder {
            num_cascades,
            first_cascade_far_bound,
            maximum_distance,
            overlap_proportion: 0.0,
            ..default()
        }
        .build(),
    );
    commands.insert_resource(DirectionalLightShadowMap { size: quality.pick([1024, 2048, 4096]) });
    commands.queue(move |world: &mut World| {
        let material = add_material(world, quality, SkyMaterial {});
        world.entity_mut(sky).insert(material);
    });
}

/// If the app has a directional light of its own, hides ours and points [`Sun`] along the app's, as
/// the land is lit by only one.
fn defer_to_app_light(
    mut our_light: Single<&mut Visibility, With<Sunlight>>,
    app_lights: Query<&GlobalTransform, (With<DirectionalLight>, Without<Sunlight>)>,
    mut sun: ResMut<Sun>,
) {
    our_light.set_if_neq(if app_lights.is_empty() {
        Visibility::Inherited
    } else {
        Visibility::Hidden
    });
    if let Some(light) = app_lights.iter().next() {
        sun.0 = light.back();
    }
}

/// Aims and colours our directional light from [`Daylight`], and leaves the ambient light to the sky. It
/// does nothing while the app has a light of its own.
fn update_sunlight(
    sun: Res<Sun>,
    daylight: Res<Daylight>,
    sunlight: Single<(&mut DirectionalLight, &mut Transform, &Visibility), With<Sunlight>>,
    mut ambient: ResMut<GlobalAmbientLight>,
) {
    let (mut light, mut transform, visibility) = sunlight.into_inner();
    if visibility == Visibility::Hidden {
        return;
    }
    // The colours are already exposed, so this undoes the camera's exposure.
    light.illuminance = Exposure::default().exposure().recip();
    light.color = LinearRgba::from_vec3(daylight.light.direct).into();
    ambient.brightness = 0.0;
    transform.look_to(-sun.to_light(), Vec3::Y);
}
