//! The page that lists the saves, each with its picture.

use std::path::PathBuf;

use bevy::tasks::{AsyncComputeTaskPool, Task, futures::check_ready};
use bevy_egui::egui::{self, RichText, Ui};
use image::RgbImage;

use super::{BACK, Choice};
use crate::game::{
    save::{OpenGame, Save, SaveFolder, SaveLocation},
    ui::{theme, thumbnails::Thumbnails},
};

/// The width of a picture, in points.
const PICTURE_WIDTH: f32 = 150.0;

pub(in crate::game::ui) struct SavesPage {
    reading: Option<Task<Vec<Listing>>>,
    /// The latest first.
    listings: Vec<Listing>,
    thumbnails: Thumbnails,
}

struct Listing {
    path: PathBuf,
    /// Its title and its summary, or why it cannot be opened.
    words: Result<(String, String), String>,
}

impl Listing {
    fn read(path: PathBuf) -> Self {
        let words = match Save::open(&path) {
            Ok(Some(save)) => Ok((format!("Seed {}", save.recipe.seed_label()), save.summary())),
            Ok(None) => Err("it is a recipe, not a save".into()),
            Err(error) => Err(error.to_string()),
        };
        Self { path, words }
    }
}

impl SavesPage {
    /// Starts reading the saves in the background.
    pub(super) fn new(folder: &SaveFolder) -> Self {
        let folder = folder.clone();
        let read = async move { folder.saves().into_iter().map(Listing::read).collect() };
        Self {
            reading: Some(AsyncComputeTaskPool::get().spawn(read)),
            listings: Vec::new(),
            thumbnails: Thumbnails::default(),
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, location: &SaveLocation) -> Option<Choice> {
        if let Some(listings) = self.reading.as_mut().and_then(check_ready) {
            self.listings = listings;
            self.reading = None;
        }
        let mut choice = theme::focused_first(ui.button("Back")).clicked().then_some(BACK);
        if self.reading.is_some() {
            ui.spinner();
        }
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for Listing { path, words } in &self.listings {
                let is_running = location.file.as_ref() == Some(path);
                ui.horizontal(|ui| {
                    let picture = location.folder.picture_of_save(path);
                    self.thumbnails.show(ui, &picture, PICTURE_WIDTH, || {
                        RgbImage::from_pixel(1, 1, [40, 50, 46].into())
                    });
                    ui.vertical(|ui| match words {
                        Ok((title, summary)) => {
                            ui.label(RichText::new(title).size(17.0).color(theme::ACCENT));
                            ui.label(summary);
                            if theme::kept_in_view(ui.button(if is_running {
                                "Continue"
                            } else {
                                "Open"
                            }))
                            .clicked()
                            {
                                let open = Choice::OpenGame(OpenGame::Saved(path.clone()));
                                choice = Some(if is_running { Choice::Play } else { open });
                            }
                        }
                        Err(cause) => {
                            _ = ui.colored_label(
                                theme::ERROR,
                                format!("{} cannot be opened: {cause}", path.display()),
                            )
                        }
                    });
                });
            }
        });
        choice
    }
}
