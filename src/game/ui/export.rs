//! The workbench's page for exports.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    thread::{self, JoinHandle},
};

use bevy::math::DVec2;
use bevy_egui::egui::{self, Ui};

use crate::{
    World,
    export::job::{Job, LARGEST_SIZE, Layer},
};

/// What each choice is called, its extension, and its layer.
const CHOICES: [(&str, &str, Layer); 10] = [
    ("heights, 16-bit PNG (Unreal)", "png", Layer::Heights),
    ("heights, 16-bit RAW (Unity)", "raw", Layer::Heights),
    ("heights, EXR (Godot)", "exr", Layer::Heights),
    ("heights, TIFF", "tif", Layer::Heights),
    ("material weights", "png", Layer::Weights),
    ("colour map", "png", Layer::Colour),
    ("water mask", "png", Layer::Water),
    ("objects, CSV", "csv", Layer::Heights),
    ("objects, JSON", "json", Layer::Heights),
    ("model, glTF", "glb", Layer::Heights),
];

type Outcome = Result<String, String>;

pub(super) struct Exporter {
    choice: usize,
    /// Without its extension.
    name: String,
    /// It follows the player until the first export, so that later ones line up with that.
    centre: Option<DVec2>,
    span: f64,
    size: usize,
    tiles: u32,
    /// The file that the user has been warned of replacing.
    warned: Option<PathBuf>,
    running: Option<Running>,
    outcome: Option<Outcome>,
}

struct Running {
    thread: JoinHandle<Outcome>,
    done: Arc<AtomicU64>,
    steps: u64,
}

impl Default for Exporter {
    fn default() -> Self {
        Self {
            choice: 0,
            name: "land".into(),
            centre: None,
            span: 1024.0,
            size: 1025,
            tiles: 1,
            warned: None,
            running: None,
            outcome: None,
        }
    }
}

impl Exporter {
    pub fn show(&mut self, ui: &mut Ui, world: &Arc<World>, player: DVec2) {
        let centre = self.centre.unwrap_or(player.round());
        self.form(ui, centre);
        let (_, extension, layer) = CHOICES[self.choice];
        let job = Job {
            output: format!("{}.{extension}", self.name.trim()).into(),
            centre,
            span: self.span,
            size: Some(self.size),
            layer,
            tiles: Some(self.tiles).filter(|&tiles| tiles > 1),
            only: None,
            range: None,
            is_bare: false,
        };
        if let Some(finished) = self.running.take_if(|running| running.thread.is_finished()) {
            self.outcome =
                Some(finished.thread.join().unwrap_or_else(|_| Err("The export failed".into())));
        }
        match (&self.running, job.steps()) {
            (Some(Running { done, steps, .. }), _) => {
                ui.add(
                    egui::ProgressBar::new(done.load(Ordering::Relaxed) as f32 / *steps as f32)
                        .show_percentage(),
                );
            }
            (None, Err(problem)) => {
                _ = ui
                    .colored_label(egui::Color32::LIGHT_RED, problem.to_string().replace("--", ""))
            }
            (None, Ok(steps)) if ui.button("Write").clicked() => {
                self.start(job, steps, world.clone())
            }
            _ => {}
        }
        match &self.outcome {
            Some(Ok(news)) => _ = ui.label(news),
            Some(Err(problem)) => _ = ui.colored_label(egui::Color32::LIGHT_RED, problem),
            None => {}
        }
    }

    fn form(&mut self, ui: &mut Ui, centre: DVec2) {
        egui::ComboBox::from_id_salt("export").width(230.0).show_index(
            ui,
            &mut self.choice,
            CHOICES.len(),
            |at| CHOICES[at].0,
        );
        ui.horizontal(|ui| {
            ui.label(format!("centred on {}, {}", centre.x, centre.y));
            self.centre = self.centre.filter(|_| !ui.button("Centre on me").clicked());
        });
        ui.add(
            egui::Slider::new(&mut self.span, 16.0..=1e6)
                .logarithmic(true)
                .integer()
                .suffix(" m")
                .text("span"),
        );
        ui.horizontal(|ui| {
            ui.add(egui::DragValue::new(&mut self.size).range(2..=LARGEST_SIZE));
            ui.label("samples a side");
            ui.menu_button("For an engine…", |ui| {
                for (engine, sizes) in
                    [("Unity, Godot", [513, 1025, 2049, 4097]), ("Unreal", [505, 1009, 2017, 4033])]
                {
                    for size in sizes {
                        ui.selectable_value(&mut self.size, size, format!("{size} ({engine})"));
                    }
                }
            });
        });
        ui.horizontal(|ui| {
            ui.add(egui::DragValue::new(&mut self.tiles).range(1..=64));
            ui.label("tiles a side");
        });
        ui.horizontal(|ui| {
            ui.add(egui::TextEdit::singleline(&mut self.name).desired_width(230.0));
            ui.label(format!(".{}", CHOICES[self.choice].1));
        });
    }

    fn start(&mut self, job: Job, steps: u64, world: Arc<World>) {
        let first = job.first_file();
        if first.exists() && self.warned.replace(first.clone()).as_ref() != Some(&first) {
            self.outcome =
                Some(Err(format!("{} exists. Write again to replace it.", first.display())));
            return;
        }
        let done = Arc::new(AtomicU64::new(0));
        let counter = done.clone();
        (self.centre, self.warned, self.outcome) = (Some(job.centre), None, None);
        // It may take minutes, so it has a thread of its own rather than one that makes the land.
        let thread = thread::spawn(move || {
            let progress = |more: usize| _ = counter.fetch_add(more as u64, Ordering::Relaxed);
            let notes =
                job.run(&world.for_sketches(), &progress).map_err(|error| error.to_string())?;
            let others = job
                .tiles
                .map_or(String::new(), |tiles| format!(" and {} more tiles", tiles * tiles - 1));
            let wrote =
                format!("Wrote {}{others}", std::path::absolute(&first).unwrap_or(first).display());
            Ok([vec![wrote], notes].concat().join("\n"))
        });
        self.running = Some(Running { thread, done, steps });
    }
}
