//! `landloom sound`: writes what a player hears to a WAV file.

use std::path::PathBuf;

use super::{CliResult, WorldOptions, options};
use crate::{
    Conditions, Start, World,
    art::sound::{BLOCK_FRAMES, Cue, Mixer, SAMPLE_RATE, Scene, Surroundings},
    io::output::OutputFile,
    noise::curve::smoothstep,
    world::{
        locations::at_height,
        weather::{Forecaster, Strike},
    },
};

const FORMAT: hound::WavSpec = hound::WavSpec {
    channels: 2,
    sample_rate: SAMPLE_RATE,
    bits_per_sample: 16,
    sample_format: hound::SampleFormat::Int,
};
/// The file fades out over this many frames, so that it does not end on a click.
const FADE_FRAMES: f32 = 0.05 * SAMPLE_RATE as f32;
/// The seconds from one footstep to the next.
const STEP_SECONDS: f64 = 0.45;

/// Record what a player hears at --at, facing north, or else at the world's start.
#[derive(clap::Args)]
pub(super) struct SoundCommand {
    /// How long the recording is, from 0.1 to 600.
    #[arg(long, value_name = "N", default_value = "20", allow_negative_numbers = true, value_parser = options::number_parser(0.1..=600.0))]
    seconds: f64,
    /// The time of day, from 0 to 24.
    #[arg(long, value_name = "H", default_value = "9", value_parser = options::number_parser(0.0..=24.0))]
    hour: f64,
    #[command(flatten)]
    sky: options::SkyOptions,
    /// Stand in the cave under --at, such as at a point of the path that `find cave` gives.
    #[arg(long)]
    underground: bool,
    /// Walk on the spot, to hear the ground.
    #[arg(long)]
    footsteps: bool,
    /// The .wav file to write.
    #[arg(short, long, value_name = "FILE", value_parser = options::path_parser(&["wav"]))]
    output: PathBuf,
}

impl SoundCommand {
    pub fn run(self, options: &WorldOptions) -> CliResult {
        let file = OutputFile::new(&self.output)?;
        let world = options.load_world()?;
        let start = options.at.map_or_else(|| world.start(), Start::facing_north);
        let (scene, weather) = self.scene_at(&world, start)?;
        let seed = world.recipe().seed.named("sound").at(start.position.as_i64vec2());
        let mut mixer = Mixer::new(seed, scene);

        let frames = (self.seconds * f64::from(SAMPLE_RATE)).round() as usize;
        Ok(file.write(|file| {
            let mut wav = hound::WavWriter::new(file, FORMAT)?;
            for first in (0..frames).step_by(BLOCK_FRAMES) {
                for cue in self.cues_in_block(first, weather.storm) {
                    mixer.cue(cue);
                }
                for (index, frame) in (first..frames).zip(mixer.next_block()) {
                    let fade = smoothstep(0.0, FADE_FRAMES, (frames - index) as f32);
                    for sample in frame.to_array() {
                        wav.write_sample((sample * fade * f32::from(i16::MAX)).round() as i16)?;
                    }
                }
            }
            Ok(wav.finalize()?)
        })?)
    }

    /// The scene and the weather for a player who stands at `start`.
    fn scene_at(&self, world: &World, start: Start) -> CliResult<(Scene, Conditions)> {
        let position = start.position;
        let height = if self.underground {
            world.cave_floor(position).ok_or(options::NO_ROOM_UNDERGROUND)?
        } else {
            // In deep water, the player floats.
            let probe = world.probe(position);
            probe.water.map_or(probe.height, |level| probe.height.max(level - 1.0))
        };
        let around = Surroundings::survey(world, at_height(position, height));

        let sky = &world.recipe().sky;
        let day = self.sky.season.map_or(0.0, |season| season.middle_day(sky));
        let date = day + (self.hour / 24.0).fract();
        let forecaster = Forecaster::new(world.recipe());
        let weather = match self.sky.weather {
            Some(kind) => {
                forecaster.held(kind, around.climate, position, around.surface_height, date)
            }
            None => forecaster.conditions(around.climate, position, around.surface_height, date),
        };
        Ok((Scene::new(around, weather, sky, date, start.facing), weather))
    }

    /// What happens in the block that starts at the frame `first`.
    fn cues_in_block(&self, first: usize, storm: f32) -> impl Iterator<Item = Cue> {
        let [from, to] = [first, first + BLOCK_FRAMES].map(|at| at as f64 / f64::from(SAMPLE_RATE));
        let steps = self.footsteps && (from / STEP_SECONDS).floor() < (to / STEP_SECONDS).floor();
        let footstep = steps.then_some(Cue::Footstep { force: 1.0 });
        Strike::within(from..to, storm).map(Cue::Lightning).chain(footstep)
    }
}
