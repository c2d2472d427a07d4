//! Sound on Linux. The libraries are loaded at run time, so the game builds and runs without them.

mod alsa;
mod pulse;

use alsa::Alsa;
use glam::Vec2;
use pulse::Pulse;

pub(in crate::game::sound) enum Output {
    /// PulseAudio, or PipeWire in its place.
    Pulse(Pulse),
    Alsa(Alsa),
}

impl Output {
    pub fn open() -> Option<Self> {
        Pulse::open().map(Self::Pulse).or_else(|| Alsa::open().map(Self::Alsa))
    }

    pub fn write(&mut self, frames: &[Vec2]) -> bool {
        match self {
            Self::Pulse(pulse) => pulse.write(frames),
            Self::Alsa(alsa) => alsa.write(frames),
        }
    }
}
