//! Gains for the two ears: panning, and changing them without a click.

use glam::Vec2;

use super::BLOCK_FRAMES;

/// The gains that place a sound from hard left (−1) to hard right (1). Their power is constant, and both
/// are 1 in the middle.
pub(super) fn pan(side: f32) -> Vec2 {
    /// Even the far ear hears a little.
    const WIDTH: f32 = 0.85;
    let side = WIDTH * side.clamp(-1.0, 1.0);
    Vec2::new((1.0 - side).sqrt(), (1.0 + side).sqrt())
}

/// Gains that move in a straight line over each block. They start at zero.
#[derive(Default)]
pub(super) struct Fader(Vec2);

impl Fader {
    /// The gains for each frame of a block, ending at `target`.
    pub fn ramp_to(&mut self, target: Vec2) -> impl Iterator<Item = Vec2> + use<> {
        let start = std::mem::replace(&mut self.0, target);
        let step = (target - start) / BLOCK_FRAMES as f32;
        (1..=BLOCK_FRAMES).map(move |frame| start + step * frame as f32)
    }

    /// Whether a ramp to `target` would be too quiet to hear.
    pub fn stays_silent(&self, target: Vec2) -> bool {
        self.0.max(target).max_element() < 1e-6
    }
}
