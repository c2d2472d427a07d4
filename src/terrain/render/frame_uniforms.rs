//! Keeps the shaders told of the viewer, the light, and the shadows of far mountains.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*, render::storage::ShaderBuffer};
use bytemuck::{Pod, Zeroable};

use super::assets;
use crate::{
    mesh::horizon_map::{self, Horizon},
    recipe::Sky,
    terrain::{
        BackgroundTasks, Origin, SharedBindings, TerrainSystems,
        sky::atmosphere::{self, Light},
        streaming::{
            ground,
            job_queue::JobOutput,
            landscape::{Landscape, Shown, SpawnStreams},
            plants,
            stream::{Stream, StreamRadius},
        },
        viewer::Viewpoint,
    },
    world::ground::mottle::PERIOD,
};

/// Clouds repeat after this many metres.
pub(crate) const CLOUD_PERIOD: f64 = 65_536.0;
/// In metres a second.
const CLOUD_DRIFT: DVec2 = DVec2::new(9.1, -4.2);
/// The sky is worked out again when the sun has moved this far, in radians.
const SUN_STEP: f32 = 0.001;

/// The direction toward the sun. Below the horizon, it makes night, with a moon.
///
/// If the app has a `DirectionalLight` of its own, this follows that.
#[derive(Resource, Clone, Copy, Debug)]
pub struct Sun(pub Dir3);

impl Sun {
    /// Toward the sun by day, and the moon by night.
    pub(crate) fn to_light(self) -> Vec3 {
        atmosphere::to_light(*self.0)
    }
}

/// One warm light that is cheap enough for every material at every quality.
#[derive(Resource, Default)]
pub(crate) struct Lantern {
    pub position: bevy::math::DVec3,
    /// From 0 to 1.
    pub brightness: f32,
    /// How much daylight reaches the one who carries it.
    pub daylight: f32,
}

/// What the ground shows in place of its colour. See `shaders/debug_view.wgsl`.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum DebugView {
    #[default]
    Off,
    Wireframe,
    Levels,
    Borders,
    Biomes,
}

/// The light that the land is drawn in. It trails the [`Sun`] by a frame or two.
#[derive(Resource, Default)]
pub(crate) struct Daylight {
    pub light: Light,
    /// Whether the shadows of the mountains around the viewer are in place.
    pub(crate) has_horizon: bool,
    /// The north-west corner and the width of the horizon map.
    mapped: (DVec2, f64),
    /// The latest heights, and whether they have changed since they were last shaded.
    heights: Option<(Arc<Horizon>, bool)>,
    sky: Sky,
    is_busy: bool,
}

/// See `shaders/outdoors.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct FrameUniforms {
    eye: Vec3,
    time: f32,
    to_sun: Vec3,
    lift: f32,
    to_light: Vec3,
    view_distance: f32,
    direct_light: Vec3,
    submerged: f32,
    sky_light: Vec3,
    night: f32,
    cloud_light: Vec3,
    horizon_size: f32,
    ground_phase: Vec2,
    cloud_phase: Vec2,
    horizon_corner: Vec2,
    morph_range: Vec2,
    reaches: [f32; 4],
    cloud_level: f32,
    flat_shading: u32,
    debug_view: u32,
    bearer_daylight: f32,
    lantern: Vec4,
}

pub(crate) fn plugin(app: &mut App) {
    app.insert_resource(Sun(Dir3::new_unchecked(Vec3::new(0.6, 0.6, 0.5).normalize())))
        .init_resource::<Daylight>()
        .init_resource::<DebugView>()
        .init_resource::<Lantern>();
    app.add_systems(
        PostUpdate,
        (
            spawn_streams.in_set(SpawnStreams),
            relight.in_set(TerrainSystems::Plan).before(super::prop_assets::stock),
            publish.in_set(TerrainSystems::Place),
        ),
    );
}

fn spawn_streams(
    mut commands: Commands,
    mut daylight: ResMut<Daylight>,
    landscapes: Query<(Entity, &Landscape), Added<Shown>>,
) {
    for (entity, landscape) in &landscapes {
        (daylight.has_horizon, daylight.heights) = (false, None);
        let (world, reach) = (landscape.world.clone(), landscape.reach());
        let stream = Stream::new(move |key| {
            let centre = (key.centre() / Horizon::spacing(reach)).round() * Horizon::spacing(reach);
            let heights = Arc::new(Horizon::survey(&world, centre, reach));
            JobOutput::new(0, |world, _| {
                let mut daylight = world.resource_mut::<Daylight>();
                (daylight.has_horizon, daylight.heights) = (false, Some((heights, true)));
            })
        });
        // It is surveyed again whenever the viewer has crossed about an eighth of it.
        commands.spawn((
            stream,
            StreamRadius {
                level: ((reach / 8.0 / 32.0) as u32).max(1).ilog2() as u8,
                reach: 0.0,
                urgency: (9.0, 9.0),
            },
            ChildOf(entity),
        ));
    }
}

fn relight(
    sun: Res<Sun>,
    mut daylight: ResMut<Daylight>,
    bindings: Res<SharedBindings>,
    mut tasks: ResMut<BackgroundTasks>,
    landscape: Single<&Landscape, With<Shown>>,
) {
    let sky = &landscape.world.recipe().sky;
    let is_stale = daylight.heights.as_ref().is_some_and(|heights| heights.1)
        || sun.0.distance(daylight.light.to_sun) > SUN_STEP
        || daylight.sky != *sky;
    if daylight.is_busy || !is_stale {
        return;
    }
    (daylight.is_busy, daylight.sky) = (true, sky.clone());
    let sky = sky.clone();
    let heights = daylight.heights.as_mut().map(|(heights, is_new)| {
        *is_new = false;
        heights.clone()
    });
    let (to_sun, handles) = (*sun.0, [bindings.sky.clone(), bindings.horizon.clone()]);
    tasks.spawn(move || {
        let (light, table) = atmosphere::daylight(to_sun, &sky);
        let shades = heights
            .as_ref()
            .map_or_else(Horizon::unshaded, |heights| heights.shade(light.to_light));
        let shades = shades
            .iter()
            .map(|shade| Vec3::new(shade.ceiling, shade.caster_distance, shade.ground));
        let images = [assets::float_image(table.into_iter()), assets::float_image(shades)];
        move |world: &mut World| {
            handles
                .iter()
                .zip(images)
                .for_each(|(handle, image)| assets::set(world, handle, image));
            let mut daylight = world.resource_mut::<Daylight>();
            (daylight.light, daylight.is_busy) = (light, false);
            daylight.has_horizon = matches!(daylight.heights, Some((_, false)));
            if let Some(heights) = heights {
                daylight.mapped = (
                    heights.north_west - 0.5 * heights.spacing,
                    heights.spacing * horizon_map::SIDE as f64,
                );
            }
        }
    });
}

fn publish(
    (viewpoint, origin): (If<Res<Viewpoint>>, Res<Origin>),
    landscape: Single<&Landscape, With<Shown>>,
    (daylight, debug_view, lantern): (Res<Daylight>, Res<DebugView>, Res<Lantern>),
    time: Res<Time>,
    bindings: Res<SharedBindings>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    let (selector, light) = (ground::selector(&viewpoint, &landscape), daylight.light);
    let recipe = landscape.world.recipe();
    let air = FrameUniforms {
        eye: origin.to_rendered(viewpoint.position),
        time: time.elapsed_secs_wrapped(),
        to_sun: light.to_sun,
        lift: selector.lift as f32,
        to_light: light.to_light,
        view_distance: selector.view_distance as f32,
        direct_light: light.direct,
        submerged: viewpoint.submerged,
        sky_light: light.sky,
        night: light.night,
        cloud_light: light.at_clouds,
        horizon_size: daylight.mapped.1.max(1.0) as f32,
        ground_phase: origin.0.rem_euclid(DVec2::splat(PERIOD)).as_vec2(),
        cloud_phase: (origin.0 - CLOUD_DRIFT * time.elapsed_secs_f64())
            .rem_euclid(DVec2::splat(CLOUD_PERIOD))
            .as_vec2(),
        horizon_corner: (daylight.mapped.0 - origin.0).as_vec2(),
        morph_range: selector.morph_range().into(),
        reaches: plants::reaches(&landscape),
        cloud_level: 0.95 - 0.6 * (recipe.sky.clouds - 0.225)
            + 0.5 * (0.1 - recipe.sky.clouds).max(0.0),
        flat_shading: recipe.flat_shading.into(),
        debug_view: *debug_view as u32,
        bearer_daylight: lantern.daylight,
        lantern: origin.to_rendered(lantern.position).extend(lantern.brightness),
    };
    if let Some(mut buffer) = buffers.get_mut(&bindings.air) {
        buffer.data = Some(bytemuck::bytes_of(&air).to_vec());
    }
}
