//! An egui texture whose image is painted off the main thread.

use bevy::tasks::{AsyncComputeTaskPool, Task, futures::check_ready};
use bevy_egui::egui::{self, ColorImage, TextureHandle};
use image::RgbImage;

/// Keeps the last finished image while the next is painted. Only one is painted at a time, so rapid
/// changes pile up no work.
///
/// `Key` says what an image shows. `Extra` is any other result of painting it.
pub(super) struct AsyncTexture<Key, Extra = ()> {
    finished: Option<Painted<Key, Extra>>,
    pending: Option<(Key, Task<(ColorImage, Extra)>)>,
}

/// A finished image.
pub(super) struct Painted<Key, Extra> {
    pub key: Key,
    pub texture: TextureHandle,
    pub extra: Extra,
}

impl<Key, Extra> Default for AsyncTexture<Key, Extra> {
    fn default() -> Self {
        Self { finished: None, pending: None }
    }
}

impl<Key: PartialEq, Extra: Send + 'static> AsyncTexture<Key, Extra> {
    /// Returns the latest finished image, which may be of an earlier key.
    ///
    /// If it is not of `key` and nothing is being painted, this starts a task that runs the closure
    /// that `make_painter` returns.
    pub fn request<Painter>(
        &mut self,
        context: &egui::Context,
        key: Key,
        make_painter: impl FnOnce(&Key) -> Painter,
    ) -> Option<&Painted<Key, Extra>>
    where
        Painter: FnOnce() -> (RgbImage, Extra) + Send + 'static,
    {
        self.upload_if_finished(context);
        let is_current = || self.finished.as_ref().is_some_and(|painted| painted.key == key);
        if self.pending.is_none() && !is_current() {
            let paint = make_painter(&key);
            let task = AsyncComputeTaskPool::get().spawn(async {
                let (image, extra) = paint();
                let size = [image.width() as usize, image.height() as usize];
                (ColorImage::from_rgb(size, &image), extra)
            });
            self.pending = Some((key, task));
        }
        self.finished.as_ref()
    }

    pub fn is_painting(&self) -> bool {
        self.pending.is_some()
    }

    /// Turns the pending image into the current texture, once its task has ended.
    fn upload_if_finished(&mut self, context: &egui::Context) {
        if let Some((_, task)) = &mut self.pending
            && let Some((image, extra)) = check_ready(task)
            && let Some((key, _)) = self.pending.take()
        {
            let texture = context.load_texture("async", image, egui::TextureOptions::LINEAR);
            self.finished = Some(Painted { key, texture, extra });
        }
    }
}
