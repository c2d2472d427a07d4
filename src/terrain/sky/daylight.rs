//! Recomputes the light, the sky's colours and the mountains' shadows in the background as the sun
//! moves and the weather changes.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};

use super::{
    air::Gloom,
    atmosphere::{self, Lighting, SkyTable},
    local_weather::LocalWeather,
};
use crate::{
    mesh::horizon_map::{self, HorizonHeights},
    recipe::Sky,
    terrain::{
        BackgroundTasks, SharedBindings, Sun, TerrainSystems,
        render::{assets, prop_assets},
        streaming::landscape::{Landscape, Shown},
    },
};

/// The light is recomputed when the sun has moved this far, in radians.
const SUN_STEP: f32 = 0.001;
/// Or when the gloom has changed by this much.
const GLOOM_STEP: f32 = 0.004;

/// The heights for the near layer and the far layer of the horizon map. They may be the same.
pub(super) type LayerHeights = [Arc<HorizonHeights>; 2];

/// The square that a layer of the horizon map covers, in world metres.
#[derive(Clone, Copy, Default)]
pub(crate) struct HorizonLayer {
    pub centre: DVec2,
    pub width: f64,
}

/// The light that the land is drawn in. It trails the [`Sun`] by a frame or two.
#[derive(Resource, Default)]
pub(crate) struct Daylight {
    pub light: Lighting,
    pub sky_table: SkyTable,
    /// Whether the horizon map has been computed from the latest heights.
    pub has_mountain_shadows: bool,
    /// Where the near layer and the far layer of the horizon map lie.
    pub horizon_layers: [HorizonLayer; 2],
    /// The latest heights around the viewer.
    heights: Option<LayerHeights>,
    /// Whether those arrived after the last update began.
    has_new_heights: bool,
    /// The recipe's sky and the weather's gloom, as of the last update.
    sky: Sky,
    gloom: Gloom,
    /// Whether an update is running.
    is_updating: bool,
}

impl Daylight {
    /// Replaces the heights that cast the mountains' shadows, which are out of date until the next update.
    pub(super) fn set_heights(&mut self, heights: Option<LayerHeights>) {
        self.has_mountain_shadows = false;
        self.has_new_heights = heights.is_some();
        self.heights = heights;
    }

    /// Stores the light from a background update, and where the `heights` that it used lie.
    fn finish_update(
        &mut self,
        light: Lighting,
        sky_table: SkyTable,
        heights: Option<&LayerHeights>,
    ) {
        self.light = light;
        self.sky_table = sky_table;
        self.is_updating = false;
        self.has_mountain_shadows = self.heights.is_some() && !self.has_new_heights;
        if let Some(heights) = heights {
            // Each sample is at the centre of its texel.
            self.horizon_layers = heights.each_ref().map(|heights| HorizonLayer {
                centre: heights.centre,
                width: heights.spacing * horizon_map::SIDE as f64,
            });
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Daylight>().add_systems(
        PostUpdate,
        update_daylight.in_set(TerrainSystems::Plan).before(prop_assets::build_props),
    );
}

/// Starts a task that recomputes the light, the sky's table and the horizon map, if the sun, the
/// gloom, the recipe's sky or the heights have changed. Only one runs at a time.
fn update_daylight(
    (sun, weather): (Res<Sun>, Res<LocalWeather>),
    mut daylight: ResMut<Daylight>,
    bindings: Res<SharedBindings>,
    mut tasks: ResMut<BackgroundTasks>,
    landscape: Single<&Landscape, With<Shown>>,
) {
    let sky = &landscape.world.recipe().sky;
    let gloom = weather.air.gloom;
    let is_stale = daylight.has_new_heights
        || gloom.distance(daylight.gloom) > GLOOM_STEP
        || sun.0.distance(daylight.light.to_sun) > SUN_STEP
        || daylight.sky != *sky;
    if daylight.is_updating || !is_stale {
        return;
    }
    daylight.is_updating = true;
    daylight.has_new_heights = false;
    daylight.sky = sky.clone();
    daylight.gloom = gloom;

    let sky = sky.clone();
    let heights = daylight.heights.clone();
    let to_sun = *sun.0;
    let sky_handle = bindings.sky.clone();
    let horizon_handle = bindings.horizon.clone();
    tasks.spawn(move || {
        let (light, sky_table) = atmosphere::lighting_and_sky_table(to_sun, &sky, gloom);
        let sky_image = assets::float_image(sky_table.colours.iter().copied(), 1);
        let horizon_image = horizon_image(heights.as_ref(), light.to_light);
        move |world: &mut World| {
            assets::set_image(world, &sky_handle, sky_image);
            assets::set_image(world, &horizon_handle, horizon_image);
            world.resource_mut::<Daylight>().finish_update(light, sky_table, heights.as_ref());
        }
    });
}

/// The texture of the shadows that `heights` cast in light from `to_light`. Without heights it has none.
fn horizon_image(heights: Option<&LayerHeights>, to_light: Vec3) -> Image {
    let layers = match heights {
        Some([near, far]) if !Arc::ptr_eq(near, far) => {
            [near.cast_shadows(to_light), far.cast_shadows(to_light)].concat()
        }
        Some([both, _]) => both.cast_shadows(to_light).repeat(2),
        None => HorizonHeights::no_shadows().repeat(2),
    };
    let texels = layers.iter();
    assets::float_image(
        texels.map(|texel| Vec3::new(texel.shadow_height, texel.caster_distance, texel.ground)),
        2,
    )
}
