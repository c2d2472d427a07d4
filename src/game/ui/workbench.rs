//! The workbench: the panel in which a world is tuned, and the systems that build its edits.

use std::{path::PathBuf, time::Duration};

use bevy::{prelude::*, time::common_conditions::on_real_timer};
use bevy_egui::{EguiContexts, egui};

use super::{
    Notice,
    editor::{BuildRequest, RecipeEditor},
    export::ExportPage,
    import::ImportPage,
    notices::Topic,
    preset_gallery::PresetGallery,
    preview::Preview,
    settings_page::SettingsPage,
    shape::{LandView, ShapePage},
    sky_controls::SkyControls,
    status::{self, StatusReadout},
};
use crate::{
    game::{
        GameSystems, Journey,
        panels::Panels,
        player::{Overview, Travel},
        running_world::{GameOpened, LeavingWorld, RecipeFile},
        settings,
    },
    terrain::{BackgroundTasks, Progress, Terrain},
};

/// How often the recipe file is checked for changes.
const FILE_POLL_INTERVAL: Duration = Duration::from_millis(400);

/// The state of the panel and its pages.
#[derive(Resource)]
pub(crate) struct Workbench {
    editor: RecipeEditor,
    shaper: ShapePage,
    presets: PresetGallery,
    importer: ImportPage,
    exporter: ExportPage,
    page: Page,
    /// `None` while its window is shut.
    preview: Option<Preview>,
    /// Whether a world is being built. The next build waits, so that the last asked for is the last shown.
    is_building: bool,
    /// Set from when another world is asked for until it is built, however many tries that takes.
    is_leaving: bool,
    /// Whether the world that is being built is an import, whose land lies around 0,0.
    is_importing: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Page {
    World,
    Shape,
    Recipe,
    Import,
    Export,
    Settings,
    Debug,
}

#[cfg(test)]
impl Workbench {
    /// Opens a recipe file, as the Open button does.
    pub fn open(&mut self, name: &str) {
        self.editor.open(name);
    }
}

/// Adds the workbench, with the running recipe in its editor. `source` is the file to watch.
pub(super) fn add_workbench(app: &mut App, source: Option<PathBuf>) {
    let editor = RecipeEditor::new(app.world().resource::<Terrain>().world.recipe(), source);
    app.insert_resource(RecipeFile(editor.source().map(Into::into)));
    app.insert_resource(Workbench {
        editor,
        shaper: default(),
        presets: default(),
        importer: default(),
        exporter: default(),
        page: Page::World,
        preview: None,
        is_building: false,
        is_leaving: false,
        is_importing: false,
    });
    app.add_observer(edit_opened_game).add_systems(
        Update,
        (
            open_dropped_files,
            reload_changed_file.run_if(on_real_timer(FILE_POLL_INTERVAL)),
            poll_import,
            build_requested_world,
        )
            .chain()
            .in_set(GameSystems::Apply)
            .after(settings::apply_view_distance),
    );
}

/// Gives the editor the recipe of a game that has just been opened.
fn edit_opened_game(
    opened: On<GameOpened>,
    (mut workbench, mut recipe_file): (ResMut<Workbench>, ResMut<RecipeFile>),
    terrain: Res<Terrain>,
) {
    workbench.editor = RecipeEditor::new(terrain.world.recipe(), opened.0.clone());
    recipe_file.0 = workbench.editor.source().map(Into::into);
}

/// Draws the workbench, and the preview window if that is open.
pub(super) fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    mut workbench: ResMut<Workbench>,
    mut terrain: ResMut<Terrain>,
    progress: Res<Progress>,
    mut status: StatusReadout,
    (mut preferences, mut sky): (SettingsPage, SkyControls),
) -> Result {
    let context = contexts.ctx_mut()?;
    let Workbench {
        editor, shaper, presets, importer, exporter, page, preview, is_building, ..
    } = &mut *workbench;
    let world = terrain.world.clone();
    let mut quality = terrain.quality;
    let window = egui::Window::new("Workbench").default_pos([10.0, 10.0]).fade_in(false);
    window.default_size([380.0, context.viewport_rect().height() - 70.0]).show(context, |ui| {
        status.show_summary(ui);
        show_progress(ui, &progress, *is_building);
        if world.adaptive_odds().is_adaptive() {
            status::show_adaptive_odds(ui, &world);
        }
        ui.horizontal_wrapped(|ui| show_tabs(ui, page));
        ui.separator();
        if matches!(page, Page::World | Page::Shape | Page::Recipe) {
            editor.show_toolbar(ui, world.recipe());
            ui.separator();
        }
        if *page == Page::Recipe {
            editor.show_filters(ui, status.biome_underfoot());
        }
        egui::ScrollArea::vertical().auto_shrink(false).id_salt(*page as u8).show(ui, |ui| {
            match page {
                Page::World => {
                    ui.horizontal(|ui| show_world_buttons(ui, page, presets, preview));
                    editor.show_plain_controls(ui);
                    sky.show(ui);
                }
                Page::Shape => {
                    if let Some(overview) = show_overview_button(ui, status.is_flying()) {
                        commands.trigger(overview);
                    }
                    shaper.show(ui, editor.draft());
                }
                Page::Recipe => editor.show_fields(ui, status.biome_underfoot()),
                Page::Import => importer.show(ui),
                Page::Export => exporter.show(ui, &world, status.player_position()),
                Page::Settings => preferences.show(ui, &mut quality, &world),
                Page::Debug => status.show_debug_page(ui),
            }
        });
    });
    if let Some(preset) = presets.show(context) {
        editor.open_unsaved(preset);
    }
    if let Some(preview) = preview {
        let window = egui::Window::new("Preview")
            .default_pos([410.0, 10.0])
            .default_width(288.0)
            .resizable(false)
            .fade_in(false);
        window
            .show(context, |ui| preview.show(ui, editor.draft(), &world, status.player_position()));
    }
    // Writing it in every frame would mark the terrain as changed.
    if quality != terrain.quality {
        terrain.quality = quality;
    }
    Ok(())
}

fn show_tabs(ui: &mut egui::Ui, page: &mut Page) {
    use Page::*;
    ui.spacing_mut().item_spacing.x = 1.0;
    ui.spacing_mut().button_padding.x = 4.5;
    for choice in [World, Shape, Recipe, Import, Export, Settings, Debug] {
        ui.selectable_value(page, choice, format!("{choice:?}"));
    }
}

/// Draws the buttons that open the presets, the whole recipe and the preview.
fn show_world_buttons(
    ui: &mut egui::Ui,
    page: &mut Page,
    presets: &mut PresetGallery,
    preview: &mut Option<Preview>,
) {
    presets.is_open ^= ui.button("Presets…").clicked();
    if ui.button("Every setting…").clicked() {
        *page = Page::Recipe;
    }
    if ui.checkbox(&mut preview.is_some(), "Preview map").clicked() {
        *preview = preview.is_none().then(Preview::default);
    }
}

/// Draws the button that begins or ends a view from above, and returns what a click on it asks for.
fn show_overview_button(ui: &mut egui::Ui, is_flying: bool) -> Option<Overview> {
    let (label, overview) = if is_flying {
        ("Back to the ground", Overview::End)
    } else {
        ("View from above", Overview::Begin)
    };
    let row = ui.horizontal(|ui| {
        let button = ui.button(label).on_hover_text("The usual keys move you, in the air too.");
        ui.weak("Drag with the right button to look.");
        button
    });
    row.inner.clicked().then_some(overview)
}

/// Says whether the land in view is that of the recipe yet.
fn show_progress(ui: &mut egui::Ui, progress: &Progress, is_building: bool) {
    let (share, text) = if is_building || progress.share < 1.0 {
        let share = if is_building { 0.0 } else { progress.share };
        (share, format!("Making the land… {:.0}%", (100.0 * share).floor()))
    } else {
        (0.0, "The land is up to date".into())
    };
    let bar = egui::ProgressBar::new(share).desired_height(16.0).text(text);
    // An empty bar would still show its round end.
    ui.add(if share > 0.0 { bar } else { bar.fill(egui::Color32::TRANSPARENT) });
}

/// Gives the pointer to the chosen tool while its page is open. An edit that is refused is shown as a notice.
pub(super) fn use_tool(
    mut commands: Commands,
    mut contexts: EguiContexts,
    mut workbench: ResMut<Workbench>,
    mut panels: ResMut<Panels>,
    view: LandView,
) -> Result {
    let Workbench { editor, shaper, page, .. } = &mut *workbench;
    panels.is_shaping = panels.workbench && *page == Page::Shape && shaper.has_tool();
    if panels.is_shaping
        && let Err(refusal) = shaper.use_tool(contexts.ctx_mut()?, editor, &view)
    {
        commands.trigger(Notice::error(refusal).with_topic(Topic::Recipe));
    }
    Ok(())
}

/// Lets the editor commit an edit once the controls are idle. It runs with the panel shut too, so that
/// a last edit is not left unbuilt.
pub(super) fn commit_finished_edit(
    mut contexts: EguiContexts,
    mut workbench: ResMut<Workbench>,
) -> Result {
    workbench.editor.commit_if_idle(contexts.ctx_mut()?);
    Ok(())
}

/// Opens a recipe that is dropped on the window, and imports any other files, unless one is wanted for a stamp.
/// That needs the workbench, and so switches to free roaming.
fn open_dropped_files(
    mut drops: MessageReader<FileDragAndDrop>,
    mut workbench: ResMut<Workbench>,
    (mut panels, mut journey): (ResMut<Panels>, ResMut<Journey>),
) {
    let paths = drops.read().filter_map(|drop| match drop {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
        _ => None,
    });
    match &paths.collect::<Vec<_>>()[..] {
        [] => return,
        [path]
            if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) =>
        {
            workbench.editor.open(&path.to_string_lossy());
            workbench.page = Page::World;
        }
        [path] if workbench.page == Page::Shape && workbench.shaper.take_file(path) => {}
        paths => {
            workbench.importer.request(paths);
            workbench.page = Page::Import;
        }
    }
    panels.workbench = true;
    panels.play();
    journey.is_on = false;
}

/// Opens the recipe of an import that has finished.
fn poll_import(mut workbench: ResMut<Workbench>, terrain: Res<Terrain>) {
    // A world that is being built must not be taken for the import's.
    if !workbench.is_building
        && let Some(recipe) = workbench.importer.poll(terrain.world.recipe())
    {
        workbench.editor.open_unsaved(recipe);
        workbench.is_importing = true;
    }
}

/// Reloads the recipe file if another program has saved it, and shows how that went.
fn reload_changed_file(mut commands: Commands, mut workbench: ResMut<Workbench>) {
    if let Some(outcome) = workbench.editor.reload_if_changed() {
        commands
            .trigger(outcome.map_or_else(Notice::error, Notice::info).with_topic(Topic::Recipe));
    }
}

/// Builds the world that the editor asks for, on another thread as its files may be slow to read, and
/// then installs it. A recipe that is refused leaves the running world, and is shown as a notice.
fn build_requested_world(
    mut workbench: ResMut<Workbench>,
    mut recipe_file: ResMut<RecipeFile>,
    mut tasks: ResMut<BackgroundTasks>,
    terrain: Res<Terrain>,
) {
    if workbench.is_building {
        return;
    }
    let Some(BuildRequest { recipe, is_new_world }) = workbench.editor.take_request() else {
        // While a world is being left, the editor's file is already the next one's.
        if !workbench.is_leaving {
            recipe_file.0 = workbench.editor.source().map(Into::into);
        }
        return;
    };
    workbench.is_building = true;
    workbench.is_leaving |= is_new_world;
    let running = terrain.world.clone();
    let is_edit = !workbench.is_leaving && recipe.seed == running.recipe().seed;
    tasks.spawn(move || {
        let is_stroke = recipe.edits != running.recipe().edits
            && recipe.differs_only_in_edits(running.recipe());
        let bad_file = if is_stroke {
            None
        } else {
            crate::art::check_files(&recipe).err().map(Notice::error)
        };
        let built = if is_edit { running.edited(recipe) } else { crate::World::new(recipe) };
        move |game: &mut World| {
            let mut workbench = game.resource_mut::<Workbench>();
            workbench.is_building = false;
            let is_import = std::mem::take(&mut workbench.is_importing);
            let problem = match built {
                Ok(world) => {
                    install_world(game, world, is_edit);
                    if is_import {
                        game.trigger(Travel::to(default()));
                    }
                    bad_file
                }
                Err(refusal) => {
                    if is_stroke {
                        workbench.editor.drop_new_heightmaps(running.recipe());
                    }
                    Some(Notice::error(refusal))
                }
            };
            if let Some(notice) = problem {
                game.trigger(notice.with_topic(Topic::Recipe));
            }
        }
    });
}

/// Hands a built world to the terrain. Unless it is an edit, the running world is left first.
fn install_world(game: &mut World, world: crate::World, is_edit: bool) {
    if !is_edit {
        game.resource_mut::<Workbench>().is_leaving = false;
        game.trigger(LeavingWorld);
    }
    game.resource_mut::<Terrain>().set_world(world);
}
