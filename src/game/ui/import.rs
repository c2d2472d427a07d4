//! The workbench's page for imports, which makes a world from files of heights.

use std::{
    path::PathBuf,
    thread::{self, JoinHandle},
};

use bevy_egui::egui::{self, Color32, Ui};

use crate::{
    Recipe,
    recipe::import::{ImportOptions, Report, import},
};

const GUESS_COLOUR: Color32 = super::theme::ACCENT;

/// The form that describes an import, and the import that is running, if any.
#[derive(Default)]
pub(super) struct ImportPage {
    /// One path to a line.
    paths: String,
    /// As they would follow `landloom import`.
    flags: String,
    /// Whether to start as soon as none is running.
    is_requested: bool,
    running: Option<JoinHandle<Result<(Recipe, Report), String>>>,
    /// How the last import went.
    outcome: Option<Result<Report, String>>,
}

impl ImportPage {
    /// Imports files that were dropped on the window, with none of the last file's options.
    pub fn request(&mut self, paths: &[PathBuf]) {
        let lines: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
        self.paths = lines.join("\n");
        self.flags.clear();
        self.is_requested = true;
    }

    /// Starts a requested import, and gives the recipe of one that has just finished. Call it every
    /// frame. The plants and the land around take the seed of `running`.
    pub fn poll(&mut self, running: &Recipe) -> Option<Recipe> {
        if self.is_requested && self.running.is_none() {
            self.start(running.seed_as_ron());
        }
        let finished = self.running.take_if(|thread| thread.is_finished())?;
        let result = finished.join().unwrap_or_else(|_| Err("The import failed".into()));
        let (recipe, outcome) = match result {
            Ok((recipe, report)) => (Some(recipe), Ok(report)),
            Err(error) => (None, Err(error)),
        };
        self.outcome = Some(outcome);
        recipe
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.label("Drop a heightmap on the window, or a set of tiles, or their folder. Or type paths, one to a line.");
        let label = ui.label("Files");
        let paths = egui::TextEdit::multiline(&mut self.paths).desired_rows(2);
        ui.add(paths.desired_width(f32::INFINITY)).labelled_by(label.id);
        let label = ui.label("Options").on_hover_text("The flags of `landloom import`");
        let flags =
            egui::TextEdit::singleline(&mut self.flags).hint_text("--cell 30 --range 200,800");
        ui.add(flags.desired_width(f32::INFINITY)).labelled_by(label.id);

        if self.running.is_some() {
            ui.horizontal(|ui| (ui.spinner(), ui.label("Reading")));
        } else if ui.add_enabled(!self.paths.trim().is_empty(), egui::Button::new("Read")).clicked()
        {
            self.is_requested = true;
        }
        match &self.outcome {
            Some(Ok(report)) => show_report(ui, report),
            Some(Err(error)) => _ = ui.colored_label(Color32::LIGHT_RED, error),
            None => {}
        }
    }

    /// Reads the files on a thread of their own, as a large one takes many seconds.
    fn start(&mut self, seed: String) {
        // File managers put quotes around a path that they copy.
        let lines = self.paths.lines().map(|line| line.trim().trim_matches('"'));
        let paths: Vec<_> = lines.filter(|line| !line.is_empty()).map(PathBuf::from).collect();
        let options = ImportOptions::parse(&self.flags);
        self.is_requested = false;
        self.outcome = None;
        self.running = Some(thread::spawn(move || {
            let imported =
                import(&paths, &options?, None, seed).map_err(|error| error.to_string())?;
            let recipe = Recipe::from_ron(&imported.ron).map_err(|error| error.to_string())?;
            Ok((recipe, imported.report))
        }));
    }
}

/// Draws what was understood of the files, with guesses and warnings in colour.
fn show_report(ui: &mut Ui, report: &Report) {
    ui.separator();
    for finding in report.findings() {
        ui.horizontal_wrapped(|ui| {
            ui.strong(finding.topic);
            ui.label(&finding.value);
            if let Some(guess) = &finding.guess {
                ui.colored_label(GUESS_COLOUR, format!("Guessed: {guess}"));
            }
        });
    }
    for warning in &report.warnings {
        ui.colored_label(Color32::LIGHT_RED, format!("Warning: {warning}"));
    }
    ui.weak("The Recipe page saves this world as a file.");
}
