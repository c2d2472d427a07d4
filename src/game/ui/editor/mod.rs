//! The recipe editor. It knows egui and files, and nothing of the running game.

mod adjacency;
mod curve;
mod fields;
mod gradient;
mod plain;
mod recipe_file;
mod search;
#[cfg(test)]
mod tests;
mod titles;
mod tree;

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Button, Key, Modifiers, Ui};
pub(super) use plain::named_row;
use recipe_file::RecipeFile;
use tree::Tree;

use super::theme;
use crate::{
    Recipe, RecipeError,
    noise::Seed,
    recipe::{
        Edit,
        edits::{EditKind, check_edits},
        field::Field,
    },
};

const MAX_UNDO_STEPS: usize = 200;
/// Changes count as one edit until the draft has been left alone for this many seconds.
const DEBOUNCE_SECONDS: f64 = 0.35;
/// Random seeds stay below this, so that they are short enough to note down.
const RANDOM_SEED_LIMIT: u64 = 1_000_000;

/// A recipe being edited, with its undo history and its file.
pub(super) struct RecipeEditor {
    /// The recipe as the controls have it.
    draft: Recipe,
    /// The draft as of the last finished edit.
    committed: Recipe,
    /// The recipe of the last build that was asked for.
    requested: Recipe,
    undo_stack: Vec<Recipe>,
    redo_stack: Vec<Recipe>,
    /// When the draft last changed, in seconds of egui's clock.
    last_change: f64,
    file: RecipeFile,
    /// How the last open, save or reload went.
    message: Option<Result<String, String>>,
    /// Whether every finished edit requests a build.
    auto_build: bool,
    /// Whether an edit that lays the world out anew waits to be confirmed.
    warns_of_new_layout: bool,
    request: Option<BuildRequest>,
    tree: Tree,
}

/// A request that the game replace its running recipe.
#[derive(Debug, PartialEq)]
pub(super) struct BuildRequest {
    pub recipe: Recipe,
    /// Whether it is another world, rather than an edit of this one.
    pub is_new_world: bool,
}

impl RecipeEditor {
    /// An editor of `recipe` that watches the file `source` for changes.
    pub fn new(recipe: &Recipe, source: Option<PathBuf>) -> Self {
        let draft = recipe.without_journal();
        Self {
            committed: draft.clone(),
            requested: draft.clone(),
            tree: Tree::new(&draft),
            draft,
            undo_stack: Vec::new(),
            redo_stack: Vec::new(),
            last_change: 0.0,
            file: RecipeFile::watching(source),
            message: None,
            auto_build: true,
            warns_of_new_layout: true,
            request: None,
        }
    }

    pub fn draft(&self) -> &Recipe {
        &self.draft
    }

    /// The recipe file that was last opened or saved.
    pub fn source(&self) -> Option<&Path> {
        self.file.path()
    }

    /// Takes the latest request for a build, if there has been one since the last call.
    pub fn take_request(&mut self) -> Option<BuildRequest> {
        self.request.take()
    }

    /// Opens a recipe file as a new world, and starts to watch it.
    pub fn open(&mut self, name: &str) {
        self.file.name = name.into();
        let result = self.file.open().map(|recipe| {
            self.load(recipe, true);
            format!("Watching {}", self.file.name)
        });
        self.message = Some(result);
    }

    /// Opens a recipe that has no file as a new world.
    pub fn open_unsaved(&mut self, recipe: Recipe) {
        self.file = RecipeFile::watching(None);
        self.message = None;
        self.load(recipe, true);
    }

    /// Reloads the open file if another program has changed it, and returns how that went.
    pub fn reload_if_changed(&mut self) -> Option<Result<String, String>> {
        let result = self.file.read_if_changed()?.map(|mut recipe| {
            // A seed that was rolled or passed as an option is kept, unless the file's own changed.
            if !self.file.record_seed(recipe.seed) {
                recipe.set_seed(&self.draft.seed_label());
            }
            self.load(recipe, false);
            format!("Reloaded {}", self.file.name)
        });
        self.message = Some(result.clone());
        Some(result)
    }

    /// Draws the buttons above the controls, and any message. `running` is the game's current recipe.
    pub fn show_toolbar(&mut self, ui: &mut Ui, running: &Recipe) {
        ui.horizontal(|ui| {
            self.show_undo_buttons(ui);
            ui.checkbox(&mut self.auto_build, "Apply at once")
                .on_hover_text("If not, changes to the whole world wait for Apply.");
            let has_unbuilt_edits = !self.draft.has_same_settings(running);
            if ui.add_enabled(has_unbuilt_edits, Button::new("Apply")).clicked() {
                self.commit_draft();
                self.request_draft_build();
            }
        });
        ui.horizontal(|ui| self.show_file_controls(ui));
        self.show_message(ui);
        if self.awaits_confirmation() && self.draft == self.committed && self.draft.check().is_ok()
        {
            self.show_layout_warning(ui);
        }
    }

    /// Draws the seed and the broad controls.
    pub fn show_plain_controls(&mut self, ui: &mut Ui) {
        let before = self.draft.clone();
        let wants_new_seed = plain::edit_seed(ui, &mut self.draft);
        plain::edit_adjustments(ui, &mut self.draft);
        if wants_new_seed {
            let entropy = ui.input(|input| input.time.to_bits() as i64);
            let seed = Seed(self.draft.seed.with(entropy).0 % RANDOM_SEED_LIMIT);
            return self.load(Recipe { seed, ..self.draft.clone() }, true);
        }
        self.note_change_from(&before, ui);
    }

    /// Draws what narrows down [`Self::show_fields`]. `underfoot` is the index of the player's biome.
    pub fn show_filters(&mut self, ui: &mut Ui, underfoot: Option<usize>) {
        self.tree.show_filters(ui, &self.draft, underfoot);
    }

    /// Draws a control for every field of the draft.
    pub fn show_fields(&mut self, ui: &mut Ui, underfoot: Option<usize>) {
        let before = self.draft.clone();
        self.tree.show(ui, &mut self.draft, underfoot);
        self.note_change_from(&before, ui);
    }

    /// Replaces the draft's edits, and asks for them to be shown at once, unless they are refused. They
    /// become an undo step at the next [`Self::commit`].
    pub fn set_edits(&mut self, edits: Vec<Edit>) -> Result<(), RecipeError> {
        check_edits(&self.requested, &edits)?;
        self.draft.edits.clone_from(&edits);
        self.request_build(Recipe { edits, ..self.requested.clone() }, false);
        Ok(())
    }

    /// Drops the heightmaps that were stamped since `running`, after a build in which one could not be read.
    pub fn drop_new_heightmaps(&mut self, running: &Recipe) {
        let is_kept = |edit: &Edit| {
            !matches!(edit.kind(), EditKind::Heightmap { .. }) || running.edits.contains(edit)
        };
        if !self.draft.edits.iter().all(is_kept) {
            self.draft.edits.retain(is_kept);
            self.committed.edits.retain(is_kept);
            self.request_build(
                Recipe { edits: self.draft.edits.clone(), ..self.requested.clone() },
                false,
            );
        }
    }

    /// Commits the draft once the user pauses, so that a drag or a burst of typing is one undo step
    /// and one build. Call it every frame.
    pub fn commit_if_idle(&mut self, context: &egui::Context) {
        let is_idle = context.input(|input| {
            input.time - self.last_change > DEBOUNCE_SECONDS && !input.pointer.any_down()
        });
        if is_idle {
            self.commit();
        }
    }

    /// Makes any changes to the draft into one undo step, and has them built unless they must wait.
    pub fn commit(&mut self) {
        if self.draft != self.committed {
            self.commit_draft();
            if self.auto_build && self.draft != self.requested && !self.awaits_confirmation() {
                self.request_draft_build();
            }
        }
    }

    fn note_change_from(&mut self, before: &Recipe, ui: &Ui) {
        if self.draft != *before {
            self.last_change = ui.input(|input| input.time);
            self.message = None;
        }
    }

    fn awaits_confirmation(&self) -> bool {
        self.warns_of_new_layout && self.requested.is_laid_out_anew_by(&self.draft)
    }

    fn show_layout_warning(&mut self, ui: &mut Ui) {
        egui::Frame::group(ui.style()).stroke((1.0, theme::ACCENT)).show(ui, |ui| {
            ui.colored_label(
                theme::ACCENT,
                "This lays the world out anew. Coasts and ranges will move, and the land here may become another.",
            );
            ui.horizontal(|ui| {
                let once = ui.button("Go ahead").clicked();
                self.warns_of_new_layout = !ui.button("Always go ahead").clicked();
                if once || !self.warns_of_new_layout {
                    self.request_draft_build();
                }
                if ui.button("Take it back").clicked() {
                    self.draft = self.requested.clone();
                    self.commit_draft();
                }
            });
        });
    }

    /// Draws Undo and Redo, and acts on them or on their keyboard shortcuts.
    fn show_undo_buttons(&mut self, ui: &mut Ui) {
        let is_typing = ui.ctx().egui_wants_keyboard_input();
        let pressed =
            |modifiers, key| !is_typing && ui.input_mut(|input| input.consume_key(modifiers, key));
        // Redo comes first, as egui would also match Ctrl-Shift-Z to Ctrl-Z.
        let redo_pressed = pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::COMMAND, Key::Y);
        let undo_pressed = pressed(Modifiers::COMMAND, Key::Z);

        let can_undo = !self.undo_stack.is_empty() || self.draft != self.committed;
        let can_redo = !self.redo_stack.is_empty();
        let undo = ui.add_enabled(can_undo, Button::new("Undo")).clicked() || undo_pressed;
        let redo = ui.add_enabled(can_redo, Button::new("Redo")).clicked() || redo_pressed;
        if !undo && !redo {
            return;
        }
        self.commit_draft();
        let (from, to) = if undo {
            (&mut self.undo_stack, &mut self.redo_stack)
        } else {
            (&mut self.redo_stack, &mut self.undo_stack)
        };
        let Some(recipe) = from.pop() else { return };
        to.push(std::mem::replace(&mut self.committed, recipe.clone()));
        self.draft = recipe;
        let shows_at_once = self.auto_build || self.draft.differs_only_in_edits(&self.requested);
        if shows_at_once && self.draft != self.requested {
            self.request_draft_build();
        }
    }

    /// Draws the box for a file's name, and the buttons that open and save it.
    fn show_file_controls(&mut self, ui: &mut Ui) {
        const BUTTONS_WIDTH: f32 = 115.0;
        let label = ui.label("File");
        let name_box = egui::TextEdit::singleline(&mut self.file.name)
            .desired_width(ui.available_width() - BUTTONS_WIDTH);
        ui.add(name_box).labelled_by(label.id);
        if ui.button("Open").clicked() {
            self.open(&self.file.name.clone());
        }
        if ui.button("Save").clicked() {
            self.message = Some(self.file.save(&self.draft));
        }
    }

    /// Shows why the draft is invalid, or else how the last open, save or reload went.
    fn show_message(&self, ui: &mut Ui) {
        let error_colour = theme::ERROR;
        match (self.draft.check(), &self.message) {
            (Err(error), _) => _ = ui.colored_label(error_colour, error.to_string()),
            (_, Some(Err(message))) => _ = ui.colored_label(error_colour, message),
            (_, Some(Ok(message))) => _ = ui.weak(message),
            (_, None) => {}
        }
    }

    /// Replaces the draft with `recipe` as one undo step, and requests a build of it.
    fn load(&mut self, recipe: Recipe, is_new_world: bool) {
        self.commit_draft();
        self.draft = recipe.without_journal();
        self.commit_draft();
        if is_new_world {
            self.tree = Tree::new(&self.draft);
        }
        self.request_build(recipe, is_new_world);
    }

    /// Makes any changes to the draft into one undo step.
    fn commit_draft(&mut self) {
        if self.draft != self.committed {
            self.undo_stack.push(std::mem::replace(&mut self.committed, self.draft.clone()));
            let excess = self.undo_stack.len().saturating_sub(MAX_UNDO_STEPS);
            self.undo_stack.drain(..excess);
            self.redo_stack.clear();
        }
    }

    /// Requests a build of the draft, if it is valid, as an edit of the running world.
    fn request_draft_build(&mut self) {
        if self.draft.check().is_ok() {
            self.request_build(self.draft.clone(), false);
        }
    }

    /// Replaces the pending request. If that was for a new world, so is this one.
    fn request_build(&mut self, recipe: Recipe, is_new_world: bool) {
        self.requested = recipe.without_journal();
        let was_new_world = self.request.as_ref().is_some_and(|pending| pending.is_new_world);
        self.request = Some(BuildRequest { recipe, is_new_world: is_new_world || was_new_world });
    }
}

/// Whether a list that is the value of `field` may have this many items.
fn allows_length(field: &Field, length: usize) -> bool {
    field.range.as_ref().is_none_or(|range| range.contains(&(length as f32)))
}
