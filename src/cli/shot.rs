//! `landloom shot`: renders one picture offscreen.

use std::path::{Path, PathBuf};

use glam::{DVec2, UVec2};

use super::{CliResult, WorldOptions, options};
use crate::{
    Quality,
    game::{self, Look, Setup, shot::Framing},
    io::output::OutputFile,
};

/// The most pixels in all the pictures of one shot, which are kept until the last is taken.
const MAX_TOTAL_PIXELS: u64 = 300_000_000;

/// Take a picture with the game's own renderer, and no window.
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
    #[command(flatten)]
    sky: options::SkyOptions,
    /// The size of the picture, in pixels.
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = options::parse_resolution)]
    size: UVec2,
    /// The graphics quality.
    #[arg(long, default_value = "medium", ignore_case = true, value_parser = options::quality_parser())]
    quality: Quality,
    /// Take this many pictures, a thirtieth of a second apart. They are numbered: FILE-001.png and so on.
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u32).range(1..=300))]
    frames: u32,
    /// Move ahead between --frames. A free camera flies at this many metres a second, and the player walks.
    #[arg(long, value_name = "M/S", default_value = "0", requires = "frames", value_parser = options::number_parser(0.0..=1000.0))]
    speed: f64,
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
            season: self.sky.season,
            weather: self.sky.weather,
            underground: self.underground,
            ..options.game_setup(self.quality)?
        };
        if self.underground && setup.at.and_then(|at| setup.world.cave_floor(at)).is_none() {
            return Err(options::NO_ROOM_UNDERGROUND.into());
        }
        let Self { size, above, frames, speed, .. } = self;
        if frames > 1 && u64::from(frames) * size.as_u64vec2().element_product() > MAX_TOTAL_PIXELS
        {
            return Err("that is over 300 million pixels in all; ask for fewer --frames or a smaller --size".into());
        }
        let paths = (1..=frames).map(|number| match frames {
            1 => self.output.clone(),
            _ => numbered(&self.output, number),
        });
        let paths: Vec<_> = paths.collect();
        let first_file = OutputFile::new(&paths[0])?;
        game::driver_check::check_driver()?;
        let pictures = game::shot::render_pictures(setup, Framing { size, above, frames, speed })?;
        first_file.write_picture(&pictures[0])?;
        for (path, picture) in paths.iter().zip(&pictures).skip(1) {
            OutputFile::new(path)?.write_picture(picture)?;
        }
        Ok(())
    }
}

/// `path` with a number before its extension.
fn numbered(path: &Path, number: u32) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:03}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}
