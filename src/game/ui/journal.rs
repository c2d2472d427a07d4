//! The journal: the errands, and each place and animal that has been found, with its picture.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};
use bevy_egui::{
    EguiContexts,
    egui::{self, RichText, Ui},
};
use image::{RgbImage, imageops};

use super::{theme, thumbnails::Thumbnails};
use crate::{
    export::{
        RasterArea,
        map::{self, MapLayer},
    },
    game::{
        Journey,
        discovery::{ANIMAL, Discoveries, Discovery},
        panels::{Panels, Screen},
        player::{Player, Travel},
        save::SaveLocation,
    },
    recipe::Animal,
    terrain::{Terrain, WorldPosition},
    world::errands::wording,
};

/// The width of an entry's picture, in points.
const PICTURE_WIDTH: f32 = 168.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Chapter {
    #[default]
    Places,
    Peaks,
    Falls,
    Caves,
    Animals,
    Errands,
}

impl Chapter {
    const ALL: [Self; 6] =
        [Self::Places, Self::Peaks, Self::Falls, Self::Caves, Self::Animals, Self::Errands];

    fn of(discovery: &Discovery) -> Self {
        match discovery.kind.as_str() {
            "peak" => Self::Peaks,
            "waterfall" => Self::Falls,
            "cave" => Self::Caves,
            ANIMAL => Self::Animals,
            _ => Self::Places,
        }
    }
}

pub(super) fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    (mut panels, mut journey): (ResMut<Panels>, ResMut<Journey>),
    (discoveries, terrain, saves): (Res<Discoveries>, Res<Terrain>, Res<SaveLocation>),
    player: Single<(&Player, &WorldPosition)>,
    (mut chapter, mut thumbnails): (Local<Option<Chapter>>, Local<Thumbnails>),
) -> Result {
    if panels.screen != Some(Screen::Journal) {
        *chapter = None;
        *thumbnails = default();
        return Ok(());
    }
    // It opens at the latest entry.
    let chapter = chapter.get_or_insert(discoveries.0.last().map_or(Chapter::Errands, Chapter::of));
    let here = player.1.0.xz();
    let entries_of = |chapter: Chapter| {
        discoveries.0.iter().rev().filter(move |entry| Chapter::of(entry) == chapter)
    };
    let mut destination = None;
    theme::sheet(contexts.ctx_mut()?, "Journal", |ui| {
        ui.horizontal_wrapped(|ui| {
            for own in Chapter::ALL {
                let count = match own {
                    Chapter::Errands => format!("{} done", journey.done.len()),
                    Chapter::Animals => {
                        format!("{} of {}", entries_of(own).count(), Animal::ALL.len())
                    }
                    _ => entries_of(own).count().to_string(),
                };
                ui.selectable_value(chapter, own, format!("{own:?} {count}"));
            }
            if ui.button("Close").clicked() {
                panels.screen = None;
            }
        });
        ui.separator();
        let scroll = egui::ScrollArea::vertical().auto_shrink(false).id_salt(*chapter as u8);
        let entries: Vec<_> = entries_of(*chapter).collect();
        if *chapter == Chapter::Errands {
            scroll.show(ui, |ui| show_errands(ui, &mut journey, here, player.0.is_in_cave));
        } else {
            ui.weak(match chapter {
                Chapter::Animals | Chapter::Falls => {
                    "Come near one and look straight at it, to add it here."
                }
                _ => "Go to one, to add it here.",
            });
            scroll.show_rows(ui, PICTURE_WIDTH * 9.0 / 16.0, entries.len(), |ui, rows| {
                for &entry in &entries[rows] {
                    ui.horizontal(|ui| {
                        let path =
                            saves.folder.picture_of_discovery(terrain.world.recipe().seed, entry);
                        let (world, at) = (terrain.world.clone(), entry.at.into());
                        thumbnails.show(ui, &path, PICTURE_WIDTH, move || map_of(&world, at));
                        ui.vertical(|ui| {
                            destination = show_entry(ui, entry, here, &mut journey).or(destination)
                        });
                    });
                }
            });
        }
    });
    if let Some(destination) = destination {
        commands.trigger(Travel::to(destination));
        panels.screen = None;
    }
    Ok(())
}

/// Shows an entry's words and buttons. Returns its position if the player asks to go there.
fn show_entry(
    ui: &mut Ui,
    entry: &Discovery,
    here: DVec2,
    journey: &mut ResMut<Journey>,
) -> Option<DVec2> {
    ui.label(RichText::new(&entry.name).size(18.0).color(theme::ACCENT));
    let way = wording::directions(here, entry.at.into());
    ui.label(match entry.kind.as_str() {
        ANIMAL => format!("First seen {way} of here"),
        "" => format!("{way} of here"),
        kind => format!("A {}, {way} of here", wording::noun(kind)),
    });
    let row = ui.horizontal(|ui| {
        let is_marked = journey.marker == Some(entry.at);
        if theme::kept_in_view(ui.button(if is_marked {
            "Clear the marker"
        } else {
            "Set the marker there"
        }))
        .clicked()
        {
            journey.marker = (!is_marked).then_some(entry.at);
        }
        entry.is_place() && theme::kept_in_view(ui.button("Travel there")).clicked()
    });
    row.inner.then_some(entry.at.into())
}

fn show_errands(ui: &mut Ui, journey: &mut ResMut<Journey>, here: DVec2, is_in_cave: bool) {
    match journey.objective(is_in_cave) {
        Some((text, goal)) => {
            ui.label(RichText::new(text).size(18.0).color(theme::ACCENT));
            ui.label(format!(
                "It is {} of here. The star on the compass leads there.",
                wording::directions(here, goal)
            ));
            if ui.button("Give it up").clicked() {
                journey.drop_errand();
            }
        }
        None => _ = ui.label("You have no errand. Ask anyone in a village, a town or a farm."),
    }
    if !journey.done.is_empty() {
        theme::heading(ui, "Done");
    }
    for errand in journey.done.iter().rev() {
        ui.label(format!("{} ({})", errand.summary(), wording::distance(errand.length())));
    }
}

/// A map of the land around a position, for an entry that has no picture.
fn map_of(world: &Arc<crate::World>, centre: DVec2) -> RgbImage {
    let area = RasterArea { centre, span: 640.0, side: 160 };
    let square = map::draw(&world.for_previews(), area, MapLayer::Relief, &|_| ());
    imageops::crop_imm(&square, 0, 35, 160, 90).to_image()
}
