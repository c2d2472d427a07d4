//! Notes: whistles that bend in pitch, of which the calls of birds and insects are made.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use super::{BLOCK_SECONDS, Block, FRAME_SECONDS, scene::Scene, stereo::Fader};
use crate::noise::curve::{lerp, square};

/// Any more at once are left out.
const MAX_NOTES: usize = 256;

#[derive(Clone, Copy, Default)]
pub(super) struct Note {
    /// The seconds until it starts, and for which it lasts.
    pub delay: f32,
    pub seconds: f32,
    /// The control points of a Bézier curve of its pitch, in hertz.
    pub pitches: [f32; 3],
    /// The depth of a quick vibrato, as a share of the pitch.
    pub warble: f32,
    /// The strength of its overtones, from 0 for a whistle to 1 for a cry.
    pub harshness: f32,
    pub level: f32,
    /// Toward its source, along X and Z.
    pub direction: Vec2,
}

struct Playing {
    note: Note,
    /// In seconds. It is negative until the note starts.
    age: f32,
    /// In radians.
    phase: f32,
    fader: Fader,
}

/// The notes that are sounding or yet to start.
#[derive(Default)]
pub(super) struct Notes(Vec<Playing>);

impl Notes {
    pub fn start(&mut self, note: Note) {
        if self.0.len() < MAX_NOTES {
            self.0.push(Playing { note, age: -note.delay, phase: 0.0, fader: Fader::default() });
        }
    }

    pub fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        self.0.retain_mut(|playing| {
            if playing.age > -BLOCK_SECONDS {
                playing.add_to(block, scene);
            }
            playing.age += BLOCK_SECONDS;
            playing.age < playing.note.seconds
        });
    }
}

impl Playing {
    fn add_to(&mut self, block: &mut Block, scene: &Scene) {
        /// In hertz.
        const WARBLE_RATE: f32 = 38.0;
        let Note { seconds, pitches: [first, middle, last], warble, harshness, .. } = self.note;
        let gains = self.fader.ramp_to(self.note.level * scene.gains_toward(self.note.direction));
        for (index, (frame, gains)) in block.iter_mut().zip(gains).enumerate() {
            let age = self.age + index as f32 * FRAME_SECONDS;
            let progress = (age / seconds).clamp(0.0, 1.0);
            let pitch = lerp(lerp(first, middle, progress), lerp(middle, last, progress), progress);
            let vibrato = 1.0 + warble * (TAU * WARBLE_RATE * age).sin();
            self.phase = (self.phase + TAU * pitch * vibrato * FRAME_SECONDS) % TAU;
            let overtones = 0.7 * (2.0 * self.phase).sin() + 0.35 * (3.0 * self.phase).sin();
            let swell = square((PI * progress).sin());
            *frame += gains * swell * (self.phase.sin() + harshness * overtones);
        }
    }
}
