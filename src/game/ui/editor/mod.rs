//! The recipe editor. It knows egui and files, and nothing of the running game.

mod adjacency;
mod curve;
mod document;
mod fields;
mod gradient;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use crate::{Recipe, noise::Seed, recipe::PRESETS};
use bevy_egui::egui::{self, Button, Key, Modifiers, Ui};
use document::Document;

const MOST_UNDOS: usize = 200;
/// How long a draft must rest before it counts as one edit, in seconds.
const REST: f64 = 0.35;

pub(super) struct Editor {
    /// The recipe as the controls have it.
    draft: Recipe,
    /// The draft when it last came to rest, and those before and after it.
    settled: Recipe,
    undos: Vec<Recipe>,
    redos: Vec<Recipe>,
    last_change: f64,
    document: Document,
    /// What was last done or went wrong.
    message: Option<Result<String, String>>,
    builds_itself: bool,
    request: Option<Build>,
}

/// A recipe to put in the place of the running one.
#[derive(Debug, PartialEq)]
pub(super) struct Build {
    pub recipe: Recipe,
    /// Whether it is another world, rather than an edit of this one.
    pub is_another: bool,
}

impl Editor {
    pub fn new(recipe: &Recipe, source: Option<PathBuf>) -> Self {
        let draft = recipe.without_journal();
        Self {
            settled: draft.clone(),
            draft,
            undos: Vec::new(),
            redos: Vec::new(),
            last_change: 0.0,
            document: Document::watching(source),
            message: None,
            builds_itself: true,
            request: None,
        }
    }

    pub fn draft(&self) -> &Recipe {
        &self.draft
    }

    pub fn source(&self) -> Option<&Path> {
        self.document.path()
    }

    pub fn take_request(&mut self) -> Option<Build> {
        self.request.take()
    }

    pub fn open(&mut self, name: &str) {
        self.document.name = name.into();
        let opened = self.document.open().map(|recipe| self.load(recipe, true));
        self.message = Some(opened.map(|()| format!("Watching {}", self.document.name)));
    }

    /// Reloads the open file if it has been saved elsewhere, and says how that went.
    pub fn watch(&mut self) -> Option<Result<String, String>> {
        let outcome = self.document.reloaded()?.map(|mut recipe| {
            // A seed that was rolled or passed as an option outlives an edit of the file.
            if !self.document.seed_changed(recipe.seed) {
                recipe.set_seed(&self.draft.seed_label());
            }
            self.load(recipe, false);
            format!("Reloaded {}", self.document.name)
        });
        self.message = Some(outcome.clone());
        Some(outcome)
    }

    /// The buttons, which stay in sight.
    pub fn toolbar(&mut self, ui: &mut Ui, running: &Recipe) {
        ui.horizontal(|ui| {
            ui.menu_button("Preset", |ui| {
                for preset in PRESETS {
                    if ui.button(preset.name).on_hover_text(preset.summary()).clicked() {
                        self.document = Document::watching(None);
                        Recipe::open(preset.name)
                            .into_iter()
                            .for_each(|recipe| self.load(recipe, true));
                    }
                }
            });
            if ui.button("Roll a seed").clicked() {
                let seed = Seed(
                    self.draft.seed.with(ui.input(|input| input.time.to_bits() as i64)).0
                        % 1_000_000,
                );
                self.load(Recipe { seed, ..self.draft.clone() }, true);
            }
            self.undo_buttons(ui);
            ui.checkbox(&mut self.builds_itself, "Auto").on_hover_text("Build after every edit");
            if ui.add_enabled(!self.draft.has_settings_of(running), Button::new("Build")).clicked()
            {
                self.settle();
                self.ask_for_build();
            }
        });
        ui.horizontal(|ui| {
            let label = ui.label("File");
            ui.add(
                egui::TextEdit::singleline(&mut self.document.name)
                    .desired_width(ui.available_width() - 100.0),
            )
            .labelled_by(label.id);
            if ui.button("Open").clicked() {
                self.open(&self.document.name.clone());
            }
            if ui.button("Save").clicked() {
                self.message = Some(self.document.save(&self.draft));
            }
        });
        match (self.draft.check().map_err(|error| error.to_string()), &self.message) {
            (Err(ref problem), _) | (_, &Some(Err(ref problem))) => {
                _ = ui.colored_label(egui::Color32::LIGHT_RED, problem)
            }
            (_, Some(Ok(news))) => _ = ui.weak(news),
            _ => {}
        }
    }

    pub fn fields(&mut self, ui: &mut Ui) {
        let before = self.draft.clone();
        fields::recipe(ui, &mut self.draft);
        ui.collapsing("which biomes touch", |ui| adjacency::edit(ui, &mut self.draft));
        self.draft.mend_names(&before.biome_names().map(Into::into).collect::<Vec<_>>());
        if self.draft != before {
            (self.last_change, self.message) = (ui.input(|input| input.time), None);
        }
    }

    /// Call it every frame. A drag or a burst of typing becomes one edit, and one build, when it ends.
    pub fn rest(&mut self, context: &egui::Context) {
        let is_resting = context
            .input(|input| input.time - self.last_change > REST && !input.pointer.any_down());
        if is_resting && self.draft != self.settled {
            self.settle();
            if self.builds_itself {
                self.ask_for_build();
            }
        }
    }

    fn undo_buttons(&mut self, ui: &mut Ui) {
        let is_typing = ui.ctx().egui_wants_keyboard_input();
        let pressed =
            |modifiers, key| !is_typing && ui.input_mut(|input| input.consume_key(modifiers, key));
        let redo = pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::COMMAND, Key::Y);
        let undo = pressed(Modifiers::COMMAND, Key::Z);
        let undo = ui
            .add_enabled(!self.undos.is_empty() || self.draft != self.settled, Button::new("Undo"))
            .clicked()
            || undo;
        let redo = ui.add_enabled(!self.redos.is_empty(), Button::new("Redo")).clicked() || redo;
        if undo || redo {
            self.settle();
            let (from, to) = if undo {
                (&mut self.undos, &mut self.redos)
            } else {
                (&mut self.redos, &mut self.undos)
            };
            let Some(recipe) = from.pop() else { return };
            to.push(std::mem::replace(&mut self.settled, recipe.clone()));
            self.draft = recipe;
            if self.builds_itself {
                self.ask_for_build();
            }
        }
    }

    fn load(&mut self, recipe: Recipe, is_another: bool) {
        self.settle();
        self.draft = recipe.without_journal();
        self.settle();
        self.ask_for(recipe, is_another);
    }

    fn settle(&mut self) {
        if self.draft != self.settled {
            self.undos.push(std::mem::replace(&mut self.settled, self.draft.clone()));
            self.undos.drain(..self.undos.len().saturating_sub(MOST_UNDOS));
            self.redos.clear();
        }
    }

    fn ask_for_build(&mut self) {
        if self.draft.check().is_ok() {
            self.ask_for(self.draft.clone(), false);
        }
    }

    fn ask_for(&mut self, recipe: Recipe, is_another: bool) {
        let was_another = self.request.as_ref().is_some_and(|waiting| waiting.is_another);
        self.request = Some(Build { recipe, is_another: is_another || was_another });
    }
}
