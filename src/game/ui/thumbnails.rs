//! The small pictures of the journal and of the list of saves, each read when it is first shown.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use bevy_egui::egui::{self, Ui};
use image::RgbImage;

use super::async_texture::AsyncTexture;

#[derive(Default)]
pub(super) struct Thumbnails(HashMap<PathBuf, AsyncTexture<()>>);

impl Thumbnails {
    /// Shows a picture `width` points wide. If its file cannot be read, `stand_in` paints another.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        path: &Path,
        width: f32,
        stand_in: impl FnOnce() -> RgbImage + Send + 'static,
    ) {
        let (rect, _) =
            ui.allocate_exact_size(egui::vec2(width, width * 9.0 / 16.0), egui::Sense::hover());
        if !ui.is_rect_visible(rect) {
            self.0.remove(path);
            return;
        }
        let painted = self.0.entry(path.into()).or_default().request(ui.ctx(), (), |()| {
            let path = path.to_owned();
            move || {
                (
                    image::open(path).map_or_else(
                        |_| stand_in(),
                        |picture| picture.thumbnail(512, 512).into_rgb8(),
                    ),
                    (),
                )
            }
        });
        match painted {
            Some(painted) => egui::Image::new((painted.texture.id(), rect.size()))
                .corner_radius(5)
                .paint_at(ui, rect),
            None => _ = ui.painter().rect_filled(rect, 5, ui.visuals().extreme_bg_color),
        }
    }
}
