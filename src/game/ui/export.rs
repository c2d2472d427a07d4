//! The workbench's page for exports.

use std::{
    path::{self, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    thread::{self, JoinHandle},
};

use bevy::math::DVec2;
use bevy_egui::egui::{self, Color32, Ui};

use crate::{
    World,
    export::job::{ExportJob, MAX_SIZE, PngLayer},
};

/// The formats on offer: a label, a file extension and a layer.
const FORMATS: [(&str, &str, PngLayer); 10] = [
    ("heights, 16-bit PNG (Unreal)", "png", PngLayer::Heights),
    ("heights, 16-bit RAW (Unity)", "raw", PngLayer::Heights),
    ("heights, EXR (Godot)", "exr", PngLayer::Heights),
    ("heights, TIFF", "tif", PngLayer::Heights),
    ("material weights", "png", PngLayer::Weights),
    ("colour map", "png", PngLayer::Colour),
    ("water mask", "png", PngLayer::Water),
    ("objects, CSV", "csv", PngLayer::Heights),
    ("objects, JSON", "json", PngLayer::Heights),
    ("model, glTF", "glb", PngLayer::Heights),
];

/// The samples along a side that each engine's terrain takes.
const ENGINE_SIZES: [(&str, [usize; 4]); 2] =
    [("Unity, Godot", [513, 1025, 2049, 4097]), ("Unreal", [505, 1009, 2017, 4033])];

/// What to tell the user, of success or of failure.
type ExportReport = Result<String, String>;

/// The form that describes an export, and the export that is running, if any.
pub(super) struct ExportPage {
    /// An index into [`FORMATS`].
    format: usize,
    /// The output's path, without its extension.
    file_stem: String,
    /// `None` follows the player. An export fixes it, so that later ones line up with that one.
    centre: Option<DVec2>,
    /// The width of all the tiles together, in metres.
    span: f64,
    /// The samples along the side of each tile.
    size: usize,
    tiles_per_side: u32,
    /// The file that the user has been warned would be replaced.
    overwrite_warned: Option<PathBuf>,
    running: Option<RunningExport>,
    report: Option<ExportReport>,
}

struct RunningExport {
    thread: JoinHandle<ExportReport>,
    samples_done: Arc<AtomicU64>,
    total_samples: u64,
}

impl Default for ExportPage {
    fn default() -> Self {
        Self {
            format: 0,
            file_stem: "land".into(),
            centre: None,
            span: 1024.0,
            size: 1025,
            tiles_per_side: 1,
            overwrite_warned: None,
            running: None,
            report: None,
        }
    }
}

impl ExportPage {
    /// Draws the form, then a button to start or the progress so far, then how the last export went.
    pub fn show(&mut self, ui: &mut Ui, world: &Arc<World>, player: DVec2) {
        let centre = self.centre.unwrap_or(player.round());
        self.show_form(ui, centre);
        if let Some(finished) = self.running.take_if(|running| running.thread.is_finished()) {
            self.report =
                Some(finished.thread.join().unwrap_or_else(|_| Err("The export failed".into())));
        }

        let job = self.job(centre);
        match (&self.running, job.total_samples()) {
            (Some(running), _) => {
                let samples_done = running.samples_done.load(Ordering::Relaxed);
                let share = samples_done as f32 / running.total_samples as f32;
                ui.add(egui::ProgressBar::new(share).show_percentage());
            }
            (None, Err(error)) => {
                // The message names flags such as `--span`, and the form has the same words.
                ui.colored_label(Color32::LIGHT_RED, error.to_string().replace("--", ""));
            }
            (None, Ok(total_samples)) => {
                if ui.button("Write").clicked() {
                    self.start_export(job, total_samples, world.clone());
                }
            }
        }
        match &self.report {
            Some(Ok(message)) => _ = ui.label(message),
            Some(Err(message)) => _ = ui.colored_label(Color32::LIGHT_RED, message),
            None => {}
        }
    }

    /// The job that the form describes.
    fn job(&self, centre: DVec2) -> ExportJob {
        let (_, extension, layer) = FORMATS[self.format];
        ExportJob {
            output: format!("{}.{extension}", self.file_stem.trim()).into(),
            centre,
            span: self.span,
            size: Some(self.size),
            layer,
            tiles: (self.tiles_per_side > 1).then_some(self.tiles_per_side),
            only_tile: None,
            height_range: None,
            is_bare: false,
        }
    }

    /// Draws the controls for the export's format, area, resolution and file name.
    fn show_form(&mut self, ui: &mut Ui, centre: DVec2) {
        let formats = egui::ComboBox::from_id_salt("export").width(230.0);
        formats.show_index(ui, &mut self.format, FORMATS.len(), |index| FORMATS[index].0);
        ui.horizontal(|ui| {
            ui.label(format!("centred on {}, {}", centre.x, centre.y));
            if self.centre.is_some() && ui.button("Centre on me").clicked() {
                self.centre = None;
            }
        });
        let span = egui::Slider::new(&mut self.span, 16.0..=1e6);
        ui.add(span.logarithmic(true).integer().suffix(" m").text("span"));
        ui.horizontal(|ui| {
            ui.add(egui::DragValue::new(&mut self.size).range(2..=MAX_SIZE));
            ui.label("samples a side");
            ui.menu_button("For an engine…", |ui| {
                for (engine, sizes) in ENGINE_SIZES {
                    for size in sizes {
                        ui.selectable_value(&mut self.size, size, format!("{size} ({engine})"));
                    }
                }
            });
        });
        ui.horizontal(|ui| {
            ui.add(egui::DragValue::new(&mut self.tiles_per_side).range(1..=64));
            ui.label("tiles a side");
        });
        ui.horizontal(|ui| {
            let (_, extension, _) = FORMATS[self.format];
            ui.add(egui::TextEdit::singleline(&mut self.file_stem).desired_width(230.0));
            ui.label(format!(".{extension}"));
        });
    }

    /// Starts `job` in the background. If it would replace a file, the first call only warns.
    fn start_export(&mut self, job: ExportJob, total_samples: u64, world: Arc<World>) {
        let first_file = job.first_file();
        if first_file.exists() && self.overwrite_warned.as_ref() != Some(&first_file) {
            let warning = format!("{} exists. Write again to replace it.", first_file.display());
            self.report = Some(Err(warning));
            self.overwrite_warned = Some(first_file);
            return;
        }
        self.centre = Some(job.centre);
        self.overwrite_warned = None;
        self.report = None;

        let samples_done = Arc::new(AtomicU64::new(0));
        let counter = samples_done.clone();
        // It may take minutes, so it has a thread of its own rather than one that makes the land.
        let thread = thread::spawn(move || run_export(&job, &world, &counter));
        self.running = Some(RunningExport { thread, samples_done, total_samples });
    }
}

/// Runs `job` to its end, counting in `samples_done`, and reports what it wrote and any warnings.
fn run_export(job: &ExportJob, world: &Arc<World>, samples_done: &AtomicU64) -> ExportReport {
    let progress = |samples: usize| _ = samples_done.fetch_add(samples as u64, Ordering::Relaxed);
    let mut lines = job.run(&world.for_previews(), &progress).map_err(|error| error.to_string())?;
    let first_file = job.first_file();
    let first_file = path::absolute(&first_file).unwrap_or(first_file);
    let other_files = match job.tiles {
        Some(tiles) => format!(" and {} more tiles", tiles * tiles - 1),
        None => String::new(),
    };
    lines.insert(0, format!("Wrote {}{other_files}", first_file.display()));
    Ok(lines.join("\n"))
}
