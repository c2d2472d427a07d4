//! A picture from above that is painted off the main thread.

use bevy::tasks::{AsyncComputeTaskPool, Task, futures::check_ready};
use bevy_egui::egui::{self, ColorImage, TextureHandle};
use image::RgbImage;

/// `S` says what a picture shows. Only one is painted at a time, so changes pile up no work.
/// `N` is whatever is found out along with it.
pub(super) struct AsyncTexture<S, N = ()> {
    shown: Option<(S, TextureHandle, N)>,
    painting: Option<(S, Task<(ColorImage, N)>)>,
}

impl<S, N> Default for AsyncTexture<S, N> {
    fn default() -> Self {
        Self { shown: None, painting: None }
    }
}

impl<S: PartialEq, N: Send + 'static> AsyncTexture<S, N> {
    /// The latest finished picture. If that is not of `subject`, `paint` is set to work.
    pub fn picture<P>(
        &mut self,
        context: &egui::Context,
        subject: S,
        paint: impl FnOnce(&S) -> P,
    ) -> Option<&(S, TextureHandle, N)>
    where
        P: FnOnce() -> (RgbImage, N) + Send + 'static,
    {
        if let Some((image, notes)) = self.painting.as_mut().and_then(|(_, task)| check_ready(task))
        {
            self.shown = self.painting.take().map(|(painted, _)| {
                (painted, context.load_texture("easel", image, egui::TextureOptions::LINEAR), notes)
            });
        }
        if self.painting.is_none()
            && self.shown.as_ref().is_none_or(|(shown, ..)| *shown != subject)
        {
            let paint = paint(&subject);
            let task = AsyncComputeTaskPool::get().spawn(async {
                let (picture, notes) = paint();
                let size = [picture.width() as usize, picture.height() as usize];
                (ColorImage::from_rgb(size, &picture), notes)
            });
            self.painting = Some((subject, task));
        }
        self.shown.as_ref()
    }

    pub fn is_painting(&self) -> bool {
        self.painting.is_some()
    }
}
