//! Each species' way of singing. No song is the same twice.

use super::pitch_between;
use crate::art::{Rng, sound::notes::Note};

#[derive(Clone, Copy)]
pub(super) enum Species {
    /// Slow, fluting phrases.
    Thrush,
    /// A falling trill with a flourish.
    Finch,
    /// Two high notes, over and over.
    Tit,
    Dove,
    /// The long, sliding whistles of a rainforest.
    Whistler,
    /// A long, quick twitter.
    Lark,
    Gull,
    Hawk,
    Owl,
}

/// A song that is being composed.
#[derive(Default)]
struct Song {
    notes: Vec<Note>,
    /// When the next note starts, in seconds.
    time: f32,
}

impl Song {
    /// Adds a note whose pitch bends through some shares of `pitch`, and a `rest` after it in seconds.
    fn add(&mut self, pitch: f32, bend: [f32; 3], seconds: f32, rest: f32) -> &mut Note {
        let index = self.notes.len();
        self.notes.push(Note {
            delay: self.time,
            seconds,
            pitches: bend.map(|share| share * pitch),
            harshness: 0.04,
            level: 1.0,
            ..Note::default()
        });
        self.time += seconds + rest;
        &mut self.notes[index]
    }
}

impl Species {
    pub const ALL: [Self; 9] = [
        Self::Thrush,
        Self::Finch,
        Self::Tit,
        Self::Dove,
        Self::Whistler,
        Self::Lark,
        Self::Gull,
        Self::Hawk,
        Self::Owl,
    ];

    /// The notes of a new song, in order. The loudest have a level of 1.
    pub fn compose(self, rng: &mut Rng) -> Vec<Note> {
        let mut song = Song::default();
        let compose = match self {
            Self::Thrush => thrush,
            Self::Finch => finch,
            Self::Tit => tit,
            Self::Dove => dove,
            Self::Whistler => whistler,
            Self::Lark => lark,
            Self::Gull => gull,
            Self::Hawk => hawk,
            Self::Owl => owl,
        };
        compose(&mut song, rng);
        song.notes
    }
}

/// A random count from `least` to `most`.
fn count(rng: &mut Rng, least: u8, most: u8) -> u8 {
    rng.between(least.into(), f32::from(most) + 1.0) as u8
}

/// A random bend within ±`depth` of a pitch.
fn any_bend(rng: &mut Rng, depth: f32) -> [f32; 3] {
    [(); 3].map(|()| 1.0 + rng.plus_minus(depth))
}

fn thrush(song: &mut Song, rng: &mut Rng) {
    for _ in 0..count(rng, 3, 6) {
        let pitch = pitch_between(rng, 1600.0, 2900.0);
        let note = song.add(pitch, any_bend(rng, 0.16), rng.between(0.12, 0.32), 0.03);
        note.warble = if rng.chance(0.3) { 0.04 } else { 0.0 };
    }
    for _ in 0..count(rng, 0, 4) {
        song.add(pitch_between(rng, 4000.0, 6000.0), any_bend(rng, 0.2), 0.07, 0.02).level = 0.35;
    }
}

fn finch(song: &mut Song, rng: &mut Rng) {
    let mut pitch = rng.between(4600.0, 5400.0);
    for level in [0.4, 0.6, 0.8] {
        let seconds = rng.between(0.045, 0.08);
        for _ in 0..count(rng, 3, 6) {
            song.add(pitch, [1.25, 0.95, 0.8], seconds, 0.025).level = level;
        }
        pitch *= rng.between(0.8, 0.9);
    }
    song.add(pitch, [0.9, 1.9, 0.8], 0.2, 0.0).level = 0.8;
}

fn tit(song: &mut Song, rng: &mut Rng) {
    let high = rng.between(4600.0, 5800.0);
    let low = high * rng.between(0.68, 0.8);
    for _ in 0..count(rng, 3, 6) {
        song.add(high, [1.05, 1.0, 0.98], 0.1, 0.03).level = 0.45;
        song.add(low, [1.0, 1.0, 0.97], 0.15, rng.between(0.07, 0.1)).level = 0.55;
    }
}

fn dove(song: &mut Song, rng: &mut Rng) {
    for _ in 0..count(rng, 2, 3) {
        for (seconds, rest) in [(0.22, 0.04), (0.5, 0.14), (0.24, 0.45)] {
            song.add(500.0, [0.92, 1.12, 0.92], seconds * rng.between(0.9, 1.1), rest).level = 0.5;
        }
    }
}

fn whistler(song: &mut Song, rng: &mut Rng) {
    let mut pitch = pitch_between(rng, 1000.0, 2400.0);
    let bend = any_bend(rng, 0.4);
    let seconds = rng.between(0.2, 0.6);
    let step = rng.between(0.93, 1.05);
    for _ in 0..count(rng, 2, 5) {
        song.add(pitch, bend, seconds, 0.12).harshness = 0.12;
        pitch *= step;
    }
}

fn lark(song: &mut Song, rng: &mut Rng) {
    for _ in 0..count(rng, 7, 14) {
        let pitch = pitch_between(rng, 3000.0, 5200.0);
        let bend = any_bend(rng, 0.22);
        let seconds = rng.between(0.04, 0.11);
        for _ in 0..count(rng, 1, 4) {
            song.add(pitch, bend, seconds, 0.02).level = 0.35;
        }
    }
}

fn gull(song: &mut Song, rng: &mut Rng) {
    let mut seconds = rng.between(0.4, 0.6);
    let mut pitch = rng.between(1050.0, 1250.0);
    for _ in 0..count(rng, 1, 5) {
        let note = song.add(pitch, [0.85, 1.35, 0.75], seconds, rng.between(0.06, 0.14));
        note.harshness = 0.9;
        note.warble = 0.012;
        note.level = 0.55;
        seconds = (0.65 * seconds).max(0.2);
        pitch *= 0.97;
    }
}

fn hawk(song: &mut Song, rng: &mut Rng) {
    for _ in 0..count(rng, 1, 2) {
        let note = song.add(2300.0, [1.1, 1.1, 0.72], rng.between(0.7, 1.1), rng.between(0.8, 1.6));
        note.harshness = 0.3;
        note.warble = 0.015;
        note.level = 0.4;
    }
}

fn owl(song: &mut Song, rng: &mut Rng) {
    song.add(620.0, [0.92, 1.1, 0.9], 0.65, rng.between(1.2, 2.4)).level = 0.7;
    song.add(580.0, [1.0; 3], 0.12, 0.3).level = 0.4;
    for _ in 0..count(rng, 2, 4) {
        song.add(600.0, [0.97, 1.03, 0.97], 0.1, 0.0).level = 0.5;
    }
    song.add(620.0, [1.0, 1.06, 0.86], rng.between(0.6, 0.9), 0.0).level = 0.7;
}
