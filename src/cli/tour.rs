//! `landloom tour`

use std::time::Instant;

use glam::UVec2;

use super::{Outcome, WorldOptions, options, print_json};
use crate::{
    Quality,
    game::{self, tour::Route},
};

/// Fly a fixed route through the real streaming systems, and print what was measured as JSON.
#[derive(clap::Args)]
pub(super) struct Tour {
    /// How fast to fly, in metres a second.
    #[arg(long, value_name = "M/S", value_parser = options::number(0.1..=10_000.0))]
    speed: f64,
    /// How far to fly, in metres.
    #[arg(long, value_name = "M", value_parser = options::number(0.0..=1e7))]
    distance: f64,
    /// Do everything but draw. It needs no graphics driver.
    #[arg(long)]
    no_render: bool,
    /// The size of the frames.
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = options::size)]
    size: UVec2,
    /// How much is drawn.
    #[arg(long, default_value = "medium", ignore_case = true, value_parser = options::quality())]
    quality: Quality,
}

impl Tour {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let route = Route { launched: Instant::now(), speed: self.speed, distance: self.distance };
        let setup = options.setting_out(self.quality)?;
        if !self.no_render {
            game::driver_check::check_driver()?;
        }
        print_json(&game::tour::fly(setup, route, (!self.no_render).then_some(self.size))?)
    }
}
