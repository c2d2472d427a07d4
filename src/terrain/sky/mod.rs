//! The sky, the sun, and the light that they give.
//!
//! | File | Holds |
//! |---|---|
//! | `sun` | The resource that says where the sun is |
//! | `atmosphere` | The scattering model, from which all colours of sky and light come |
//! | `daylight` | Running that model in the background as the sun moves |
//! | `mountain_shadows` | The wide map of heights for shadows beyond the shadow maps |
//! | `skybox` | The drawn sky and the directional light. It is optional, so `TerrainPlugin` adds it itself. |

mod atmosphere;
pub(super) mod daylight;
mod mountain_shadows;
pub(super) mod skybox;
pub(super) mod sun;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((sun::plugin, daylight::plugin, mountain_shadows::plugin));
}
