//! `landloom shot`: renders one picture offscreen.

use std::path::PathBuf;

use glam::{DVec2, UVec2};

use super::{CliResult, WorldOptions, options};
use crate::{
    Quality,
    game::{self, Look, Setup},
    io::output::OutputFile,
};

/// Take one picture with the game's own renderer, and no window.
#[derive(clap::Args)]
pub(super) struct ShotCommand {
    /// Use a free camera this many metres above the ground or water; if negative, under the water
    /// [default: the view behind the player].
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = options::number_parser(-1000.0..=20_000.0))]
    above: Option<f64>,
    /// Stand the player in the cave under --at, such as at a point of the path that `find cave` gives.
    #[arg(long, conflicts_with = "above")]
    underground: bool,
    /// The direction to look in: degrees clockwise from north, and degrees up from the horizon.
    #[arg(long, value_name = "YAW,PITCH", allow_hyphen_values = true, value_parser = parse_yaw_pitch)]
    look: Option<DVec2>,
    /// The time of day, from 0 to 24 [default: morning or afternoon, whichever lights the view better].
    #[arg(long, value_name = "H", value_parser = options::number_parser(0.0..=24.0))]
    hour: Option<f64>,
    /// The size of the picture, in pixels.
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = options::parse_resolution)]
    size: UVec2,
    /// The graphics quality.
    #[arg(long, default_value = "medium", ignore_case = true, value_parser = options::quality_parser())]
    quality: Quality,
    /// The .png or .jpg file to write.
    #[arg(short, long, value_name = "FILE", value_parser = options::picture_path_parser())]
    output: PathBuf,
}

/// Parses `YAW,PITCH`, in degrees.
fn parse_yaw_pitch(text: &str) -> Result<DVec2, String> {
    options::parse_pair(text, [-720.0..=720.0, -90.0..=90.0])
}

impl ShotCommand {
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let setup = Setup {
            look: self.look.map(|look| Look {
                yaw: look.x.to_radians() as f32,
                pitch: look.y.to_radians() as f32,
            }),
            hour: self.hour.map(|hour| hour as f32),
            underground: self.underground,
            ..options.game_setup(self.quality)?
        };
        if self.underground && setup.at.and_then(|at| setup.world.cave_floor(at)).is_none() {
            return Err("there is no room to stand in a cave under --at; try a point of the path that `find cave` gives".into());
        }
        let file = OutputFile::new(&self.output)?;
        game::driver_check::check_driver()?;
        let picture = game::shot::render_picture(setup, self.size, self.above)?;
        Ok(file.write_picture(&picture)?)
    }
}
