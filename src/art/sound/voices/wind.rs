//! Wind, and the leaves, grass and needles that its gusts stir.

use glam::Vec2;

use crate::{
    art::sound::{
        Block, Scene,
        noise::{NoiseBand, Wander},
        stereo::pan,
    },
    noise::{
        Seed,
        curve::{lerp, smoothstep},
    },
};

/// The power of the rustle of grass, where that of a wood is 1.
const GRASS_RUSTLE: f32 = 0.08;

pub(in crate::art::sound) struct Wind {
    swell: Wander,
    gust: Wander,
    /// Which side the trees are stirred on.
    side: Wander,
    flutter: Wander,
    rush: NoiseBand,
    whistle: NoiseBand,
    leaves: NoiseBand,
    needles: NoiseBand,
}

impl Wind {
    pub fn new(seed: Seed) -> Self {
        Self {
            swell: Wander::new(seed.named("swell"), 7.0),
            gust: Wander::new(seed.named("gust"), 1.6),
            side: Wander::new(seed.named("side"), 4.0),
            flutter: Wander::new(seed.named("flutter"), 0.06),
            rush: NoiseBand::new(seed.named("rush"), 0.8),
            whistle: NoiseBand::new(seed.named("whistle"), 14.0),
            leaves: NoiseBand::new(seed.named("leaves"), 0.9),
            needles: NoiseBand::new(seed.named("needles"), 0.9),
        }
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        let gustiness = 0.35 + 0.8 * self.swell.advance() + 0.5 * self.gust.advance();
        let speed_in_the_open = scene.wind.length() * gustiness;
        let speed = speed_in_the_open * lerp(0.35, 1.2, scene.around.exposure);
        let upwind = scene.gains_toward(-0.4 * scene.wind / scene.wind.length().max(1.0));
        self.rush.add_to(block, 110.0 + 20.0 * speed, upwind * 0.07 * loudness(speed));
        let whistling = 0.012 * smoothstep(7.0, 22.0, speed);
        self.whistle.add_to(block, 380.0 + 32.0 * speed, upwind * whistling);

        let stirred: Vec2 = pan(1.2 * self.side.advance() - 0.6) * loudness(speed_in_the_open);
        let in_leaf = lerp(0.2, 1.0, smoothstep(2.0, 9.0, scene.temperature));
        let flutter = 0.65 + 0.7 * self.flutter.advance();
        let foliage = scene.around.broadleaves + GRASS_RUSTLE * scene.around.greenery;
        let rustle = 0.028 * foliage.sqrt() * in_leaf * flutter;
        self.leaves.add_to(block, 2600.0 + 60.0 * speed_in_the_open, stirred * rustle);
        let sough = 0.03 * scene.around.conifers.sqrt();
        self.needles.add_to(block, 800.0 + 35.0 * speed_in_the_open, stirred * sough);
    }
}

/// How loud a wind of some metres a second is. It grows as the square at first, and levels off toward 1.
fn loudness(speed: f32) -> f32 {
    const HALF_AS_LOUD: f32 = 11.0;
    speed * speed / (speed * speed + HALF_AS_LOUD * HALF_AS_LOUD)
}
