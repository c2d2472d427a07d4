//! Applies the settings of the window: full screen, vsync, the frame limit and the render scale.
//!
//! The land is drawn to an image, whose size the render scale sets. The UI has a camera of its own, and
//! paints that image under all else.

use std::time::{Duration, Instant};

use bevy::{
    camera::RenderTarget,
    core_pipeline::tonemapping::Tonemapping,
    prelude::*,
    render::{render_resource::TextureFormat, renderer::RenderDevice},
    window::{PresentMode, WindowMode},
};
use bevy_egui::{EguiContexts, EguiGlobalSettings, EguiTextureHandle, PrimaryEguiContext, egui};

use super::{GameSystems, camera::OffscreenTarget, settings::Settings};

/// It switches full screen on and off, unless it is bound to an action.
const FULL_SCREEN_KEY: KeyCode = KeyCode::F11;

/// The image that the land is drawn to.
#[derive(Resource)]
pub(super) struct ViewImage(Handle<Image>);

pub(super) fn plugin(app: &mut App) {
    let image = app.world_mut().add_asset(view_image(UVec2::ONE));
    app.insert_resource(OffscreenTarget(RenderTarget::from(image.clone())))
        .insert_resource(ViewImage(image))
        .insert_resource(EguiGlobalSettings { auto_create_primary_context: false, ..default() })
        .add_systems(PreStartup, spawn_ui_camera)
        .add_systems(
            Update,
            (toggle_full_screen, apply_to_window.run_if(resource_changed::<Settings>), resize_view)
                .chain()
                .after(GameSystems::Record),
        )
        .add_systems(Last, limit_frame_rate);
}

fn spawn_ui_camera(mut commands: Commands) {
    let after_the_land = Camera { order: 1, ..default() };
    commands.spawn((Camera2d, after_the_land, Msaa::Off, Tonemapping::None, PrimaryEguiContext));
}

/// A target of `size` pixels, which is only on the GPU.
fn view_image(size: UVec2) -> Image {
    let mut image = Image::new_target_texture(1, 1, TextureFormat::Rgba8UnormSrgb, None);
    image.data = None;
    image.copy_on_resize = false;
    image.texture_descriptor.size.width = size.x;
    image.texture_descriptor.size.height = size.y;
    image
}

fn toggle_full_screen(keys: Res<ButtonInput<KeyCode>>, mut settings: ResMut<Settings>) {
    if keys.just_pressed(FULL_SCREEN_KEY) && !settings.is_bound(FULL_SCREEN_KEY) {
        settings.full_screen = !settings.full_screen;
    }
}

fn apply_to_window(settings: Res<Settings>, mut window: Single<&mut Window>) {
    window.present_mode =
        if settings.vsync { PresentMode::AutoVsync } else { PresentMode::AutoNoVsync };
    window.mode = if settings.full_screen {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
}

/// Keeps the land's image at the window's size times the render scale, as far as the GPU allows.
fn resize_view(
    (settings, view): (Res<Settings>, Res<ViewImage>),
    window: Single<&Window>,
    device: Option<Res<RenderDevice>>,
    mut images: ResMut<Assets<Image>>,
) {
    let window_size = window.physical_size().as_vec2();
    let max_side = device.map_or(u32::MAX, |device| device.limits().max_texture_dimension_2d);
    let scale = settings.render_scale.min(max_side as f32 / window_size.max_element());
    let size = (window_size * scale).round().as_uvec2().max(UVec2::ONE);
    if let Some(mut image) = images.get_mut(&view.0)
        && image.size() != size
    {
        *image = view_image(size);
    }
}

/// Paints the land's image over the whole window. It must come before the rest of the UI.
pub(super) fn show_view(mut contexts: EguiContexts, view: Res<ViewImage>) -> Result {
    let texture = contexts.add_image(EguiTextureHandle::Weak(view.0.id()));
    let context = contexts.ctx_mut()?;
    let whole = egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0));
    let painter = context.layer_painter(egui::LayerId::background());
    painter.image(texture, context.viewport_rect(), whole, egui::Color32::WHITE);
    Ok(())
}

/// Sleeps until this frame's time is up, if there is a frame limit.
fn limit_frame_rate(settings: Res<Settings>, mut last_end: Local<Option<Instant>>) {
    let now = Instant::now();
    let end = frame_end(*last_end, now, settings.frame_limit);
    std::thread::sleep(end - now);
    *last_end = Some(end);
}

/// When a frame whose work is done at `now` should end. It counts from the last one's planned end, so
/// that sleeping too long does not lower the rate.
fn frame_end(last_end: Option<Instant>, now: Instant, frame_limit: Option<f32>) -> Instant {
    let period = frame_limit.map_or(Duration::ZERO, |limit| Duration::from_secs_f32(limit.recip()));
    last_end.map_or(now, |last_end| (last_end + period).max(now))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quick_frame_waits_out_the_limit_and_a_slow_one_does_not_wait() {
        let start = Instant::now();
        let after = |milliseconds| start + Duration::from_millis(milliseconds);
        assert_eq!(frame_end(Some(start), after(5), Some(8.0)), after(125));
        assert_eq!(frame_end(Some(start), after(300), Some(8.0)), after(300));
        assert_eq!(frame_end(Some(start), after(5), None), after(5));
    }
}
