//! A picture from above that is painted off the main thread.

use bevy::tasks::{AsyncComputeTaskPool, Task, futures::check_ready};
use bevy_egui::egui::{self, ColorImage, TextureHandle};
use image::RgbImage;

/// `S` says what a picture shows. Only one is painted at a time, so changes pile up no work.
pub(super) struct Easel<S> {
    shown: Option<(S, TextureHandle)>,
    painting: Option<(S, Task<ColorImage>)>,
}

impl<S> Default for Easel<S> {
    fn default() -> Self {
        Self { shown: None, painting: None }
    }
}

impl<S: PartialEq> Easel<S> {
    /// The latest finished picture. If that is not of `subject`, `paint` is set to work.
    pub fn picture<P>(
        &mut self,
        context: &egui::Context,
        subject: S,
        paint: impl FnOnce(&S) -> P,
    ) -> Option<&(S, TextureHandle)>
    where
        P: FnOnce() -> RgbImage + Send + 'static,
    {
        if let Some(image) = self.painting.as_mut().and_then(|(_, task)| check_ready(task)) {
            self.shown = self.painting.take().map(|(painted, _)| {
                (painted, context.load_texture("easel", image, egui::TextureOptions::LINEAR))
            });
        }
        if self.painting.is_none() && self.shown.as_ref().is_none_or(|(shown, _)| *shown != subject)
        {
            let paint = paint(&subject);
            let task = AsyncComputeTaskPool::get().spawn(async {
                let picture = paint();
                ColorImage::from_rgb(
                    [picture.width() as usize, picture.height() as usize],
                    &picture,
                )
            });
            self.painting = Some((subject, task));
        }
        self.shown.as_ref()
    }

    pub fn is_painting(&self) -> bool {
        self.painting.is_some()
    }
}
