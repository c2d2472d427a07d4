//! `landloom tour`: measures performance along a fixed route.

use std::time::Instant;

use glam::UVec2;

use super::{CliResult, WorldOptions, options, print_json};
use crate::{
    Quality,
    game::{self, Setup, tour::Route},
};

/// Fly a fixed route with the game's own streaming, and print performance figures as JSON.
#[derive(clap::Args)]
pub(super) struct TourCommand {
    /// How fast to fly, in metres a second.
    #[arg(long, value_name = "M/S", value_parser = options::number_parser(0.1..=10_000.0))]
    speed: f64,
    /// How far to fly, in metres.
    #[arg(long, value_name = "M", value_parser = options::number_parser(0.0..=1e7))]
    distance: f64,
    /// Run everything except the renderer, so that no graphics driver is needed.
    #[arg(long)]
    no_render: bool,
    /// Leave out animals and people, to measure what they cost.
    #[arg(long)]
    no_life: bool,
    /// The size of the rendered frames, in pixels.
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = options::parse_resolution)]
    size: UVec2,
    /// The graphics quality.
    #[arg(long, default_value = "medium", ignore_case = true, value_parser = options::quality_parser())]
    quality: Quality,
}

impl TourCommand {
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let route = Route { launched: Instant::now(), speed: self.speed, distance: self.distance };
        let setup = Setup { has_life: !self.no_life, ..options.game_setup(self.quality)? };
        if !self.no_render {
            game::driver_check::check_driver()?;
        }
        let frame_size = (!self.no_render).then_some(self.size);
        print_json(&game::tour::run_tour(setup, route, frame_size)?)
    }
}
