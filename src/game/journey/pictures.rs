//! The small pictures of the journal and of the list of saves, which are taken from the view.

use std::path::PathBuf;

use bevy::{
    ecs::system::SystemParam,
    prelude::*,
    render::{
        renderer::RenderDevice,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
};
use image::{RgbImage, imageops};

use crate::{
    game::{
        camera::OffscreenTarget, discovery::PlaceReached, save::SaveLocation, screenshot,
        ui::Notice,
    },
    io::output::OutputFile,
    terrain::{BackgroundTasks, Origin, Terrain, WorldPosition},
};

/// In pixels.
const SIZE: UVec2 = UVec2::new(384, 216);
/// The least share of the view's height that a picture is cut from.
const MAX_ZOOM: f32 = 0.12;

/// Takes pictures of the land without the UI, where there is a renderer.
#[derive(SystemParam)]
pub(in crate::game) struct Photographer<'w, 's> {
    commands: Commands<'w, 's>,
    target: Res<'w, OffscreenTarget>,
    renderer: Option<Res<'w, RenderDevice>>,
}

impl Photographer<'_, '_> {
    /// Writes the middle of the view to a file.
    pub fn take(&mut self, path: PathBuf) {
        self.take_part(path, Vec2::splat(0.5), 1.0);
    }

    /// The same for a part around `centre`, whose height is `share` of the view's. Both are from 0 to 1.
    fn take_part(&mut self, path: PathBuf, centre: Vec2, share: f32) {
        if self.renderer.is_none() {
            return;
        }
        let write = move |captured: On<ScreenshotCaptured>, mut tasks: ResMut<BackgroundTasks>| {
            let (Some(view), path) = (screenshot::to_rgb_image(&captured), path.clone()) else {
                return;
            };
            tasks.spawn(move || {
                // A folder that cannot be made shows as a file that cannot be written.
                _ = path.parent().map(std::fs::create_dir_all);
                let written = OutputFile::new(&path)
                    .and_then(|file| file.write_picture(&cut_out(&view, centre, share)));
                move |world: &mut World| {
                    if let Err(error) = written {
                        world.trigger(Notice::error(error));
                    }
                }
            });
        };
        self.commands.spawn(Screenshot(self.target.0.clone())).observe(write);
    }
}

/// A part of a view, as [`Photographer::take_part`] gives it, moved to lie within the view and scaled to [`SIZE`].
fn cut_out(view: &RgbImage, centre: Vec2, share: f32) -> RgbImage {
    let whole = UVec2::from(view.dimensions()).as_vec2();
    let size = (SIZE.as_vec2() * (whole / SIZE.as_vec2()).min_element() * share).max(Vec2::ONE);
    let corner = (centre * whole - 0.5 * size).min(whole - size).as_uvec2();
    let part = imageops::crop_imm(view, corner.x, corner.y, size.x as u32, size.y as u32);
    imageops::resize(&*part, SIZE.x, SIZE.y, imageops::FilterType::CatmullRom)
}

/// Takes the picture of a new discovery. One that is small in the view is cut out of it.
pub(super) fn photograph_discovery(
    reached: On<PlaceReached>,
    mut photographer: Photographer,
    camera: Single<(&Camera, &Transform, &WorldPosition), With<Camera3d>>,
    (saves, terrain, origin): (Res<SaveLocation>, Res<Terrain>, Res<Origin>),
) {
    if !reached.is_new {
        return;
    }
    let (camera, transform, position) = *camera;
    // Its `GlobalTransform` is still that of the last frame.
    let transform =
        &GlobalTransform::from(transform.with_translation(origin.to_rendered(position.0)));
    let (middle, radius) = (origin.to_rendered(reached.subject.0), reached.subject.1);
    let on_screen = camera.world_to_ndc(transform, middle).filter(|_| radius > 0.0);
    let on_screen = on_screen.filter(|point| point.z > 0.0 && point.xy().abs().max_element() < 1.0);
    let share = (4.0 * radius / middle.distance(transform.translation())).clamp(MAX_ZOOM, 1.0);
    let path = saves.folder.picture_of_discovery(terrain.world.recipe().seed, &reached.discovery);
    match on_screen {
        Some(point) => photographer.take_part(path, 0.5 + Vec2::new(0.5, -0.5) * point.xy(), share),
        None => photographer.take(path),
    }
}
