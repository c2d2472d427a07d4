//! `landloom shot`

use std::path::PathBuf;

use glam::{DVec2, UVec2};

use super::{Outcome, WorldOptions, options};
use crate::{
    Quality,
    export::OutputFile,
    game::{self, Look, Setup},
};

/// Take one picture with the game's own renderer, and no window.
#[derive(clap::Args)]
pub(super) struct Shot {
    /// A free camera this many metres over the ground or water; below zero, under the water
    /// [default: the view behind the player].
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = options::number(-1000.0..=20_000.0))]
    above: Option<f64>,
    /// Stand the player in the cave under --at, such as at a point of the path that `find cave` gives.
    #[arg(long, conflicts_with = "above")]
    underground: bool,
    /// Degrees clockwise from north, and degrees up from level.
    #[arg(long, value_name = "YAW,PITCH", allow_hyphen_values = true, value_parser = look)]
    look: Option<DVec2>,
    /// The time of day, from 0 to 24 [default: morning or afternoon, whichever lights the view better].
    #[arg(long, value_name = "H", value_parser = options::number(0.0..=24.0))]
    hour: Option<f64>,
    /// The size of the picture.
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = options::size)]
    size: UVec2,
    /// How much is drawn.
    #[arg(long, default_value = "medium", ignore_case = true, value_parser = options::quality())]
    quality: Quality,
    /// A .png or .jpg file.
    #[arg(short, long, value_name = "FILE", value_parser = options::picture_path())]
    output: PathBuf,
}

fn look(text: &str) -> Result<DVec2, String> {
    options::pair(text, [-720.0..=720.0, -90.0..=90.0])
}

impl Shot {
    pub fn run(self, options: &WorldOptions) -> Outcome {
        let setup = Setup {
            look: self.look.map(|look| Look {
                yaw: look.x.to_radians() as f32,
                pitch: look.y.to_radians() as f32,
            }),
            hour: self.hour.map(|hour| hour as f32),
            underground: self.underground,
            ..options.setting_out(self.quality)?
        };
        if self.underground && setup.at.and_then(|at| setup.world.cave_floor(at)).is_none() {
            return Err("there is no room to stand in a cave under --at; try a point of the path that `find cave` gives".into());
        }
        let file = OutputFile::new(&self.output)?;
        game::driver_check::check_driver()?;
        Ok(file.write_picture(&game::shot::take(setup, self.size, self.above)?)?)
    }
}
