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

use crate::terrain::{
    Daylight, SharedBindings, Sun, Terrain, TerrainMaterial, TerrainSystems,
    render::materials::configure, shader,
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
        configure(descriptor, layout, &[Mesh::ATTRIBUTE_POSITION], &[])
    }
}

#[derive(Component)]
struct Sky;

#[derive(Component)]
struct Sunlight;

pub(crate) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<TerrainMaterial<SkyMaterial>>::default())
        .add_systems(Startup, spawn);
    app.add_systems(
        PostUpdate,
        (suit_quality.run_if(resource_changed::<Terrain>), give_way, shine)
            .chain()
            .in_set(TerrainSystems::Place),
    );
}

fn spawn(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>) {
    // One triangle that covers the screen.
    let corners = vec![[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0]];
    let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners);
    commands.spawn((Sky, Mesh3d(meshes.add(mesh)), NoFrustumCulling, NotShadowCaster));
    let light = DirectionalLight {
        shadow_maps_enabled: true,
        shadow_depth_bias: 0.03,
        shadow_normal_bias: 1.6,
        ..default()
    };
    commands.spawn((Sunlight, light));
}

fn suit_quality(
    mut commands: Commands,
    terrain: Res<Terrain>,
    sky: Single<Entity, With<Sky>>,
    sun: Single<Entity, With<Sunlight>>,
) {
    let (quality, sky) = (terrain.quality, *sky);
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
        let material =
            world.resource::<SharedBindings>().clone().add_material(world, quality, SkyMaterial {});
        world.entity_mut(sky).insert(material);
    });
}

/// The land is lit by one light. If the app has one, the sun is drawn where that shines from.
fn give_way(
    mut ours: Single<&mut Visibility, With<Sunlight>>,
    theirs: Query<&GlobalTransform, (With<DirectionalLight>, Without<Sunlight>)>,
    mut sun: ResMut<Sun>,
) {
    ours.set_if_neq(if theirs.is_empty() { Visibility::Inherited } else { Visibility::Hidden });
    if let Some(light) = theirs.iter().next() {
        sun.0 = light.back();
    }
}

fn shine(
    sun: Res<Sun>,
    daylight: Res<Daylight>,
    mut light: Single<(&mut DirectionalLight, &mut Transform, &Visibility), With<Sunlight>>,
    mut ambient: ResMut<GlobalAmbientLight>,
) {
    if light.2 == Visibility::Hidden {
        return;
    }
    let colour = |light: Vec3| Color::linear_rgb(light.x, light.y, light.z);
    let unit = Exposure::default().exposure().recip();
    (light.0.color, light.0.illuminance) = (colour(daylight.light.direct), unit);
    (ambient.color, ambient.brightness) = (colour(daylight.light.sky), unit);
    light.1.look_to(-sun.to_light(), Vec3::Y);
}
