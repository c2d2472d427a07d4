//! Works out the light again as the sun moves.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};

use super::atmosphere::{self, Light};
use crate::{
    mesh::horizon_map::{self, Horizon},
    recipe::Sky,
    terrain::{
        BackgroundTasks, SharedBindings, Sun, TerrainSystems,
        render::{assets, prop_assets},
        streaming::landscape::{Landscape, Shown},
    },
};

/// The sky is worked out again when the sun has moved this far, in radians.
const SUN_STEP: f32 = 0.001;

/// The light that the land is drawn in. It trails the [`Sun`] by a frame or two.
#[derive(Resource, Default)]
pub(crate) struct Daylight {
    pub light: Light,
    /// Whether the shadows of the mountains around the viewer are in place.
    pub(crate) has_horizon: bool,
    /// The north-west corner and the width of the horizon map.
    pub mapped: (DVec2, f64),
    /// The latest heights, and whether they have changed since they were last shaded.
    pub(super) heights: Option<(Arc<Horizon>, bool)>,
    sky: Sky,
    is_busy: bool,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Daylight>()
        .add_systems(PostUpdate, relight.in_set(TerrainSystems::Plan).before(prop_assets::stock));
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
