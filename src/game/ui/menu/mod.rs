//! The title screen and the pause menu, which are one menu over the view.

mod new_world;
mod saves;

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Color32, RichText, Ui},
};

use super::{settings_page::SettingsPage, theme};
use crate::{
    game::{
        Journey,
        discovery::Discoveries,
        panels::{MenuPage, Panels, Screen},
        running_world::GameOpened,
        save::{OpenGame, OpeningFailed, SaveLocation},
    },
    terrain::Terrain,
};

/// What the player has chosen.
enum Choice {
    Play,
    Open(Screen),
    OpenGame(OpenGame),
    SwitchRoaming,
    Quit,
}

const BACK: Choice = Choice::Open(Screen::Menu(MenuPage::Main));

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|_: On<GameOpened>, mut panels: ResMut<Panels>| panels.play());
    app.add_observer(|_: On<OpeningFailed>, mut panels: ResMut<Panels>| {
        panels.screen = Some(Screen::Menu(MenuPage::Main));
    });
}

pub(super) fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    mut settings: SettingsPage,
    (mut journey, mut terrain): (ResMut<Journey>, ResMut<Terrain>),
    (location, discoveries): (Res<SaveLocation>, Res<Discoveries>),
    (mut new_world, mut saves): (
        Local<Option<new_world::NewWorldPage>>,
        Local<Option<saves::SavesPage>>,
    ),
) -> Result {
    let screen = settings.panels.screen;
    // Each page starts afresh when it is opened.
    new_world.take_if(|_| screen != Some(Screen::Menu(MenuPage::NewWorld)));
    saves.take_if(|_| screen != Some(Screen::Menu(MenuPage::Saves)));
    let Some(Screen::Menu(page)) = screen else { return Ok(()) };
    let context = contexts.ctx_mut()?;
    let mut choice = None;
    match page {
        MenuPage::Main => {
            let is_new = discoveries.0.is_empty() && journey.is_on && journey.done.is_empty();
            choice = show_main(context, settings.panels.is_at_title, is_new, journey.is_on);
        }
        MenuPage::NewWorld => theme::sheet(context, "New world", |ui| {
            choice = new_world.get_or_insert_default().show(ui)
        }),
        MenuPage::Saves => theme::sheet(context, "Saves", |ui| {
            choice = saves
                .get_or_insert_with(|| saves::SavesPage::new(&location.folder))
                .show(ui, &location);
        }),
        MenuPage::Settings => theme::sheet(context, "Settings", |ui| {
            choice = theme::focused_first(ui.button("Back")).clicked().then_some(BACK);
            let mut quality = terrain.quality;
            let scroll = egui::ScrollArea::vertical().auto_shrink(false);
            scroll.show(ui, |ui| {
                settings.show(ui, &mut quality, &terrain.world);
                follow_focus(ui);
            });
            terrain.reborrow().map_unchanged(|terrain| &mut terrain.quality).set_if_neq(quality);
        }),
        MenuPage::Opening => theme::sheet(context, "Opening the world", |ui| _ = ui.spinner()),
    }
    match choice {
        None => {}
        Some(Choice::Play) => settings.panels.play(),
        Some(Choice::Open(screen)) => settings.panels.screen = Some(screen),
        Some(Choice::OpenGame(game)) => {
            commands.trigger(game);
            settings.panels.screen = Some(Screen::Menu(MenuPage::Opening));
        }
        Some(Choice::SwitchRoaming) => journey.is_on ^= true,
        Some(Choice::Quit) => _ = commands.write_message(AppExit::Success),
    }
    Ok(())
}

/// Scrolls to whichever widget the arrow keys or a gamepad have moved the focus to.
fn follow_focus(ui: &Ui) {
    let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
    if let Some(response) = focused.filter(|response| response.gained_focus()) {
        ui.scroll_to_rect(response.rect, Some(egui::Align::Center));
    }
}

/// Draws the heading and the list of choices down the left of the view.
fn show_main(
    context: &egui::Context,
    is_title: bool,
    is_new: bool,
    is_journey: bool,
) -> Option<Choice> {
    let page = |page| Choice::Open(Screen::Menu(page));
    let mut choices = vec![(if is_title && is_new { "Begin" } else { "Continue" }, Choice::Play)];
    if !is_title {
        choices.extend([
            ("Journal", Choice::Open(Screen::Journal)),
            ("Photo mode", Choice::Open(Screen::Photo)),
            (
                if is_journey { "Switch to free roaming" } else { "Switch to a journey" },
                Choice::SwitchRoaming,
            ),
        ]);
    }
    choices.extend([
        ("New world", page(MenuPage::NewWorld)),
        ("Saves", page(MenuPage::Saves)),
        ("Settings", page(MenuPage::Settings)),
        (if is_title { "Quit" } else { "Save and quit" }, Choice::Quit),
    ]);

    shade_left(context);
    let mut chosen = None;
    let area = egui::Area::new("menu".into()).anchor(egui::Align2::LEFT_CENTER, [44.0, 0.0]);
    area.fade_in(false).show(context, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let (heading, size) = if is_title { ("Landloom", 54.0) } else { ("Paused", 32.0) };
        ui.label(RichText::new(heading).size(size).color(Color32::WHITE));
        ui.add_space(10.0);
        ui.spacing_mut().button_padding = egui::vec2(12.0, 5.0);
        ui.visuals_mut().widgets.inactive.weak_bg_fill = Color32::TRANSPARENT;
        for (label, choice) in choices {
            let button =
                egui::Button::new(RichText::new(label).size(19.0)).min_size(egui::vec2(230.0, 0.0));
            if theme::focused_first(ui.add(button)).clicked() {
                chosen = Some(choice);
            }
        }
        ui.add_space(8.0);
        let roaming = "Free roaming has the whole map, flight, and an editor for the world.\n";
        ui.label(format!(
            "{}Choose with the mouse, or the arrows and Enter.",
            if is_title { "" } else { roaming }
        ));
    });
    chosen
}

/// Darkens the left of the view, so that words can be read over it.
fn shade_left(context: &egui::Context) {
    /// From the left edge in points, with the shade's opacity there.
    const STOPS: [(f32, u8); 3] = [(0.0, 225), (300.0, 185), (560.0, 0)];
    let screen = context.viewport_rect();
    let mut mesh = egui::Mesh::default();
    for (x, opacity) in STOPS {
        for y in [screen.top(), screen.bottom()] {
            mesh.colored_vertex(egui::pos2(x, y), Color32::from_black_alpha(opacity));
        }
    }
    (0..4).for_each(|first| mesh.add_triangle(first, first + 1, first + 2));
    context.layer_painter(egui::LayerId::background()).add(mesh);
}
