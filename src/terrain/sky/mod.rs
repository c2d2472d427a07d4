//! The sky, the sun, and the light that they give.
//!
//! | File | Holds |
//! |---|---|
//! | `sun` | The resource that says where the sun is |
//! | `calendar`, `local_weather` | The resources that hold the date, and the weather at the viewer |
//! | `air` | The cloud, fog and gloom that this weather makes |
//! | `atmosphere` | The scattering model, from which all colours of sky and light come |
//! | `daylight` | Running that model in the background as the sun moves |
//! | `mountain_shadows` | The wide map of heights for shadows beyond the shadow maps |
//! | `skybox` | The drawn sky and the directional light |
//! | `precipitation`, `shelter` | The drawn rain, snow and lightning, and where they are kept out |
//! | `materials` | What those and the sky are drawn with |
//! | `sky_light`, `haze` | The same ambient light and haze as the land's, for an app's own meshes |

mod air;
mod atmosphere;
pub(super) mod calendar;
pub(super) mod daylight;
mod haze;
pub(super) mod local_weather;
mod materials;
mod mountain_shadows;
mod precipitation;
pub(super) mod shelter;
mod sky_light;
mod skybox;
pub(super) mod sun;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        sun::plugin,
        calendar::plugin,
        local_weather::plugin,
        shelter::plugin,
        daylight::plugin,
        mountain_shadows::plugin,
    ));
}

/// The parts that an app may leave out, and that need a renderer.
pub(super) fn optional_plugin(app: &mut App) {
    app.add_plugins((
        materials::plugin,
        skybox::plugin,
        precipitation::plugin,
        sky_light::plugin,
        haze::plugin,
    ));
}
