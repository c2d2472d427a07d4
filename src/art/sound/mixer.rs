//! The mixer: sums the voices, muffles the open air in a cave, adds the cave's echo, and limits the result.

use glam::Vec2;

use super::{
    BLOCK_SECONDS, Block, SILENCE,
    filter::LowPass,
    reverb::Reverb,
    scene::Scene,
    stereo::Fader,
    voices::{Birds, Drips, Footsteps, Insects, Rain, Stream, Surf, Thunder, Waterfall, Wind},
};
use crate::{
    noise::{
        Seed,
        curve::{lerp, square},
    },
    world::weather::Strike,
};

/// On a scale from 0 to 1.
pub(crate) const DEFAULT_VOLUME: f32 = 0.7;
/// What the voices are multiplied by at full volume.
const FULL_GAIN: f32 = 3.0;

/// Something that happens once.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cue {
    /// A foot lands, with a `force` of 1 at a walk.
    Footstep { force: f32 },
    /// Lightning flashes. Its thunder comes when the sound has had time to travel.
    Lightning(Strike),
}

/// Makes endless sound for a scene. The same seed and the same calls give the same samples.
pub(crate) struct Mixer {
    /// The scene as it is heard, which eases toward `target`.
    scene: Scene,
    target: Scene,
    /// The volume as it is heard, which eases toward `target_volume`.
    volume: f32,
    target_volume: f32,
    fader: Fader,
    wind: Wind,
    rain: Rain,
    thunder: Thunder,
    stream: Stream,
    waterfall: Waterfall,
    surf: Surf,
    birds: Birds,
    insects: Insects,
    cave_stream: Stream,
    drips: Drips,
    footsteps: Footsteps,
    /// The rock or the water between the listener and the open air.
    muffler: [LowPass; 2],
    reverb: Reverb,
}

impl Mixer {
    /// A mixer that fades in from silence.
    pub fn new(seed: Seed, scene: Scene) -> Self {
        Self {
            scene,
            target: scene,
            volume: 0.0,
            target_volume: DEFAULT_VOLUME,
            fader: Fader::default(),
            wind: Wind::new(seed.named("wind")),
            rain: Rain::new(seed.named("rain")),
            thunder: Thunder::default(),
            stream: Stream::new(seed.named("stream")),
            waterfall: Waterfall::new(seed.named("waterfall")),
            surf: Surf::new(seed.named("surf")),
            birds: Birds::new(seed.named("birds")),
            insects: Insects::new(seed.named("insects")),
            cave_stream: Stream::new(seed.named("cave stream")),
            drips: Drips::new(seed.named("drips")),
            footsteps: Footsteps::new(seed.named("footsteps")),
            muffler: Default::default(),
            reverb: Reverb::new(),
        }
    }

    /// Has the sound ease toward that of another scene, at a `volume` from 0 to 1.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn set_scene(&mut self, scene: Scene, volume: f32) {
        self.target = scene;
        self.target_volume = volume;
    }

    pub fn cue(&mut self, cue: Cue) {
        match cue {
            Cue::Footstep { force } => self.footsteps.step(&self.scene, force),
            Cue::Lightning(strike) => self.thunder.follow(strike),
        }
    }

    pub fn next_block(&mut self) -> Block {
        /// The time constant of a change of volume, in seconds.
        const FADING: f32 = 0.08;
        self.scene.ease_toward(&self.target, BLOCK_SECONDS);
        self.volume = lerp(self.volume, self.target_volume, BLOCK_SECONDS / FADING);

        let mut block = self.open_air();
        self.muffle(&mut block);
        let scene = &self.scene;
        self.cave_stream.add_to(&mut block, scene, scene.around.cave_stream);
        self.drips.add_to(&mut block, scene);
        self.footsteps.add_to(&mut block);
        self.reverb.apply(&mut block, scene.around.enclosure);

        let gains = self.fader.ramp_to(Vec2::splat(FULL_GAIN * square(self.volume)));
        for (frame, gains) in block.iter_mut().zip(gains) {
            *frame = (*frame * gains).map(limit);
        }
        block
    }

    /// The sum of the voices that are out of doors.
    fn open_air(&mut self) -> Block {
        let scene = &self.scene;
        let mut block = SILENCE;
        self.wind.add_to(&mut block, scene);
        self.rain.add_to(&mut block, scene);
        self.thunder.add_to(&mut block, scene);
        self.stream.add_to(&mut block, scene, scene.around.stream);
        self.waterfall.add_to(&mut block, scene);
        self.surf.add_to(&mut block, scene);
        self.birds.add_to(&mut block, scene);
        self.insects.add_to(&mut block, scene);
        block
    }

    /// Dulls and quietens the open air, as far as rock or water is in its way.
    fn muffle(&mut self, block: &mut Block) {
        /// The cutoffs in hertz, in the open and when it is all shut out, and what is then left of the rest.
        const OPEN_CUTOFF: f32 = 20_000.0;
        const SHUT_CUTOFF: f32 = 160.0;
        const SHUT_GAIN: f32 = 0.15;
        let shut = self.scene.around.enclosure.max(0.8 * self.scene.around.submersion);
        let gain = SHUT_GAIN.powf(shut);
        for filter in &mut self.muffler {
            filter.tune(OPEN_CUTOFF * (SHUT_CUTOFF / OPEN_CUTOFF).powf(shut));
        }
        for frame in block {
            *frame =
                self.muffler.iter_mut().fold(*frame * gain, |frame, filter| filter.apply(frame));
        }
    }
}

/// Leaves a quiet sample as it is, and bends a loud one so that it never reaches full scale.
fn limit(sample: f32) -> f32 {
    const KNEE: f32 = 0.5;
    const HEADROOM: f32 = 0.45;
    let excess = sample.abs() - KNEE;
    if excess <= 0.0 {
        sample
    } else {
        (KNEE + HEADROOM * (excess / HEADROOM).tanh()).copysign(sample)
    }
}
