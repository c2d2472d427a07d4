//! Pings: short, fading sine waves. A bubble in water rings so, and rises in pitch as it nears the surface.

use std::f32::consts::TAU;

use glam::Vec2;

use super::{BLOCK_SECONDS, Block, FRAME_SECONDS, noise::envelope};

/// Any more at once are left out.
const MAX_PINGS: usize = 64;
/// After this many times its `decay`, a ping is 70 dB down, and ends.
const LIFETIME: f32 = 8.0;
/// In seconds. Anything quicker is heard as a click.
const ATTACK: f32 = 0.0015;

#[derive(Clone, Copy)]
pub(super) struct Ping {
    /// The seconds until it starts.
    pub delay: f32,
    /// In hertz.
    pub pitch: f32,
    /// The seconds in which it fades by a factor of e.
    pub decay: f32,
    /// The share by which its pitch rises in that time.
    pub rise: f32,
    pub gains: Vec2,
}

/// The pings that are sounding or yet to start, each with its age in seconds.
#[derive(Default)]
pub(super) struct Pings(Vec<(Ping, f32)>);

impl Pings {
    pub fn start(&mut self, ping: Ping) {
        if self.0.len() < MAX_PINGS {
            self.0.push((ping, -ping.delay));
        }
    }

    pub fn add_to(&mut self, block: &mut Block) {
        self.0.retain_mut(|(ping, age)| {
            for (index, frame) in block.iter_mut().enumerate() {
                let age = *age + index as f32 * FRAME_SECONDS;
                if age > 0.0 {
                    let cycles = ping.pitch * age * (1.0 + 0.5 * ping.rise * age / ping.decay);
                    *frame += ping.gains * envelope(age, ATTACK, ping.decay) * (TAU * cycles).sin();
                }
            }
            *age += BLOCK_SECONDS;
            *age < ATTACK + LIFETIME * ping.decay
        });
    }
}
