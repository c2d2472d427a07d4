//! Keeps the odds of an adaptive world, and fixes them wherever they have once been used.
//!
//! The plane is cut into districts. The first time that a corner of one is read, it takes the odds
//! of that moment for good, and cells blend the four corners around them.

use std::{
    collections::{BTreeMap, HashMap},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use glam::I64Vec2;

use crate::{
    noise::curve::lerp,
    recipe::{Adaptation, Adaptive, Journal, JournalEntry, Recipe},
    world::patch::CellRange,
};

/// The cells along a district's side.
const DISTRICT: i64 = 4;
/// Shifts are kept in whole steps of the logarithm, so that a journal replays to the last bit.
const STEPS_PER_E: f32 = 32.0;

pub(crate) struct Chronicle {
    settings: Adaptive,
    pages: Mutex<Pages>,
}

struct Pages {
    /// For each biome, the share of recent time that was spent in it.
    habits: Vec<f32>,
    shifts: Arc<[i8]>,
    fixed: HashMap<I64Vec2, Arc<[i8]>>,
}

impl Chronicle {
    pub(super) fn new(recipe: &Recipe) -> Self {
        let biomes = 0..recipe.biomes.len();
        let habit = |biome| {
            recipe
                .journal
                .habits
                .get(biome)
                .map_or(0.0, |&share| f32::from(share) / f32::from(u16::MAX))
        };
        let habits: Vec<_> = biomes.clone().map(habit).collect();
        let fixed = recipe.journal.entries.iter().flat_map(|entry| {
            let shifts: Arc<[i8]> =
                biomes.clone().map(|biome| entry.shifts.get(biome).copied().unwrap_or(0)).collect();
            entry.corners.iter().map(move |&corner| (corner.into(), shifts.clone()))
        });
        let pages =
            Pages { shifts: shifts(&recipe.adaptive, &habits), habits, fixed: fixed.collect() };
        Self { settings: recipe.adaptive.clone(), pages: Mutex::new(pages) }
    }

    pub fn is_adaptive(&self) -> bool {
        self.settings.mode != Adaptation::Off
    }

    /// Notes that the player has been in a biome.
    pub fn spend(&self, biome: usize, seconds: f32) {
        let (mut pages, learnt) = (self.pages(), -libm::expm1f(-seconds / self.settings.memory));
        for (index, habit) in pages.habits.iter_mut().enumerate() {
            *habit = lerp(*habit, f32::from(index == biome), learnt);
        }
        pages.shifts = shifts(&self.settings, &pages.habits);
    }

    /// What each biome's odds are multiplied by in land that is generated now.
    pub fn factors(&self) -> Vec<f32> {
        self.pages()
            .shifts
            .iter()
            .map(|&shift| libm::expf(f32::from(shift) / STEPS_PER_E))
            .collect()
    }

    pub fn journal(&self) -> Journal {
        if !self.is_adaptive() {
            return Journal::default();
        }
        let (pages, mut grouped) = (self.pages(), BTreeMap::<_, Vec<_>>::new());
        pages
            .fixed
            .iter()
            .for_each(|(&corner, shifts)| grouped.entry(shifts).or_default().push(corner.into()));
        let entries = grouped.into_iter().map(|(shifts, mut corners)| {
            corners.sort_unstable();
            JournalEntry { shifts: shifts.to_vec(), corners }
        });
        let habits = pages.habits.iter().map(|habit| (habit * f32::from(u16::MAX)).round() as u16);
        Journal { habits: habits.collect(), entries: entries.collect() }
    }

    /// For each cell in turn, the logarithm of what each biome's odds are multiplied by.
    pub(super) fn shifts_in(&self, cells: CellRange, biomes: usize) -> Vec<f32> {
        if !self.is_adaptive() {
            return vec![0.0; cells.len() * biomes];
        }
        let districts = cells.blocks(DISTRICT);
        let range = CellRange { max: districts.max + 1, ..districts };
        let corners: Vec<_> = {
            let Pages { fixed, shifts, .. } = &mut *self.pages();
            range
                .iter()
                .map(|corner| fixed.entry(corner).or_insert_with(|| shifts.clone()).clone())
                .collect()
        };
        let blended = cells.iter().flat_map(|cell| {
            let size = I64Vec2::splat(DISTRICT);
            let (at, within, corners) = (
                range.index(cell.div_euclid(size)),
                cell.rem_euclid(size).as_vec2() / DISTRICT as f32,
                &corners,
            );
            (0..biomes).map(move |biome| {
                let along = |at: usize| {
                    lerp(corners[at][biome].into(), corners[at + 1][biome].into(), within.x)
                };
                lerp(along(at), along(at + range.width()), within.y) / STEPS_PER_E
            })
        });
        blended.collect()
    }

    fn pages(&self) -> MutexGuard<'_, Pages> {
        self.pages.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn shifts(settings: &Adaptive, habits: &[f32]) -> Arc<[i8]> {
    let direction = match settings.mode {
        Adaptation::Off => 0.0,
        Adaptation::Chase => -1.0,
        Adaptation::Favour => 1.0,
    };
    habits
        .iter()
        .map(|habit| (direction * habit * libm::logf(settings.limit) * STEPS_PER_E) as i8)
        .collect()
}
