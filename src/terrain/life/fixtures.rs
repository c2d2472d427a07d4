//! What moves or shines in a settlement: the smoke of chimneys, the sails of mills, and lamps.

use bevy::{math::DVec3, prelude::*};

use super::Life;
use crate::{
    Quality,
    noise::curve::smoothstep,
    terrain::{
        Daylight, LocalWeather, Terrain, TerrainSystems, WorldPosition, viewpoint::Viewpoint,
    },
};

/// How many radians a mill's sails turn for each metre of wind, and the most in a second.
const SAIL_GEARING: f32 = 0.22;
const MAX_SAIL_SPEED: f32 = 1.6;
/// How many of the nearest flames cast light, and how near they must be, in metres.
const LIGHTS: usize = 8;
const LIGHT_DISTANCE: f32 = 60.0;
const INDOOR_LIGHT_DISTANCE: f32 = 22.0;
/// In lumens. They are far brighter than real flames, as the exposure stays that of daylight.
const LAMP_POWER: f32 = 150_000.0;
const FLAME_COLOUR: Color = Color::linear_rgb(1.0, 0.56, 0.24);

/// On the parent of the smoke of a square's chimneys.
#[derive(Component)]
#[require(Transform, Visibility)]
pub(crate) struct Smoke;

/// On a mill's sails, which turn about their Z axis.
#[derive(Component)]
pub(crate) struct Sails;

/// On a square of buildings: where each flame is in world metres, and whether it is indoors.
#[derive(Component)]
pub(crate) struct Flames(pub Vec<(DVec3, bool)>);

/// On one of the point lights that stand in for the nearest flames.
#[derive(Component)]
struct FlameLight;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (show_smoke, turn_sails, light_flames)
            .chain()
            .in_set(TerrainSystems::Show)
            .ambiguous_with(TerrainSystems::Show),
    );
}

fn show_smoke(life: Res<Life>, mut smoke: Query<&mut Visibility, With<Smoke>>) {
    for mut visibility in &mut smoke {
        visibility.set_if_neq(if life.enabled {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
    }
}

fn turn_sails(
    life: Res<Life>,
    weather: Res<LocalWeather>,
    time: Res<Time>,
    mut sails: Query<&mut Transform, With<Sails>>,
) {
    let speed = (SAIL_GEARING * weather.conditions().wind.length()).min(MAX_SAIL_SPEED);
    for mut transform in sails.iter_mut().filter(|_| life.enabled) {
        transform.rotation =
            (transform.rotation * Quat::from_rotation_z(speed * time.delta_secs())).normalize();
    }
}

/// Puts a point light at each of the nearest flames that burn. Low quality has none, as one would slow
/// every material.
fn light_flames(
    mut commands: Commands,
    flames: Query<&Flames>,
    mut lights: Query<(Entity, &mut PointLight, &mut WorldPosition), With<FlameLight>>,
    (viewpoint, daylight, terrain): (If<Res<Viewpoint>>, Res<Daylight>, Res<Terrain>),
) {
    // `shaders/props/model.wgsl` lights windows and lanterns at the same time.
    let dusk = smoothstep(0.06, -0.05, daylight.light.to_sun.y);
    let all = flames.iter().filter(|_| terrain.quality > Quality::Low).flat_map(|flames| &flames.0);
    let burning = all.filter(|&&(_, is_indoors)| is_indoors || dusk > 0.0);
    let remoteness = |&(position, is_indoors): &(DVec3, bool)| {
        position.distance(viewpoint.position) as f32
            / if is_indoors { INDOOR_LIGHT_DISTANCE } else { LIGHT_DISTANCE }
    };
    let mut nearest: Vec<_> =
        burning.map(|flame| (remoteness(flame), *flame)).filter(|flame| flame.0 < 1.0).collect();
    nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Each fades out before a nearer flame takes its light.
    let limit = nearest.get(LIGHTS).map_or(1.0, |next| next.0);
    let mut existing = lights.iter_mut();
    for &(remoteness, (position, is_indoors)) in nearest.iter().take(LIGHTS) {
        let brightness =
            smoothstep(limit, 0.75 * limit, remoteness) * if is_indoors { 1.0 } else { dusk };
        let range = if is_indoors { 6.5 } else { 13.0 };
        let light = PointLight {
            color: FLAME_COLOUR,
            intensity: LAMP_POWER * brightness,
            range,
            radius: 0.3,
            ..default()
        };
        match existing.next() {
            Some((_, mut own, mut place)) => (*own, place.0) = (light, position),
            None => _ = commands.spawn((FlameLight, light, WorldPosition(position))),
        }
    }
    existing.for_each(|(entity, ..)| commands.entity(entity).despawn());
}
