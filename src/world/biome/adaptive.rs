//! Keeps the odds of an adaptive world, and fixes them wherever they have once been used.
//!
//! The plane is cut into districts. The first time that a corner of one is read, it takes the odds
//! of that moment for good, and cells blend the four corners around them. Once the journal is full,
//! new corners have the recipe's own odds, which need no record.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use glam::I64Vec2;

use crate::{
    noise::curve::lerp,
    recipe::{Adaptation, Adaptive, Journal, JournalEntry, Recipe},
    world::lattice::patch::CellRange,
};

/// The cells along a district's side.
const DISTRICT: i64 = 4;
/// Shifts are kept in whole steps of the logarithm, so that a journal replays to the last bit.
const STEPS_PER_E: f32 = 32.0;

/// The journal is full when it could take this many bytes of a save, which may have 16 MiB in all.
const JOURNAL_BYTES: usize = 8 << 20;
/// The most that a save spends on a corner, on an entry, and on each shift of an entry.
const CORNER_BYTES: usize = 28;
const ENTRY_BYTES: usize = 160;
const SHIFT_BYTES: usize = 6;

pub(crate) struct AdaptiveOdds {
    settings: Adaptive,
    pages: Mutex<Pages>,
}

struct Pages {
    /// For each biome, the share of recent time that was spent in it.
    habits: Vec<f32>,
    shifts: Arc<[i8]>,
    fixed: HashMap<I64Vec2, Arc<[i8]>>,
    /// Each distinct value of `fixed`, which is one entry of the journal.
    entries: HashSet<Arc<[i8]>>,
}

impl Pages {
    /// It follows from the journal alone, so a world that is opened again is full if this one was.
    fn is_full(&self) -> bool {
        let entry_bytes = ENTRY_BYTES + SHIFT_BYTES * self.habits.len();
        self.fixed.len() * CORNER_BYTES + self.entries.len() * entry_bytes >= JOURNAL_BYTES
    }

    /// The shifts at a corner, which are fixed by this if they were not before.
    fn shifts_at(&mut self, corner: I64Vec2) -> Arc<[i8]> {
        if let Some(shifts) = self.fixed.get(&corner) {
            return shifts.clone();
        }
        if self.is_full() {
            return vec![0; self.habits.len()].into();
        }
        self.entries.insert(self.shifts.clone());
        self.fixed.insert(corner, self.shifts.clone());
        self.shifts.clone()
    }
}

impl AdaptiveOdds {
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
        let fixed: HashMap<I64Vec2, _> = fixed.collect();
        let entries = fixed.values().cloned().collect();
        let pages = Pages { shifts: shifts(&recipe.adaptive, &habits), habits, fixed, entries };
        Self { settings: recipe.adaptive.clone(), pages: Mutex::new(pages) }
    }

    pub fn is_adaptive(&self) -> bool {
        self.settings.mode != Adaptation::Off
    }

    /// Whether the journal has no more room, so that new land no longer adapts.
    pub fn is_full(&self) -> bool {
        self.pages().is_full()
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
            let mut pages = self.pages();
            range.iter().map(|corner| pages.shifts_at(corner)).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_journal_stays_small_enough_to_open_and_a_full_one_gives_the_same_land() {
        let recipe = Recipe::open("chase").unwrap();
        let (adaptive_odds, biomes) = (AdaptiveOdds::new(&recipe), recipe.biomes.len());
        // As far out as the world goes, where corners have the most digits.
        let stretch =
            |step: i64| CellRange::around(I64Vec2::new(step * 400 - 7e9 as i64, -7e9 as i64), 100);
        let mut step = 0;
        while step < 400 && !adaptive_odds.is_full() {
            adaptive_odds.spend(step as usize % biomes, 30.0);
            adaptive_odds.shifts_in(stretch(step), biomes);
            step += 1;
        }
        let before = [0, step - 1, step].map(|step| adaptive_odds.shifts_in(stretch(step), biomes));
        assert!(adaptive_odds.is_full() && before[0].iter().any(|&shift| shift != 0.0));

        let limit = JOURNAL_BYTES + recipe.to_ron().len() + 1000;
        let ron = Recipe { journal: adaptive_odds.journal(), ..recipe }.to_ron();
        assert!(ron.len() < limit, "{} bytes", ron.len());
        let again = AdaptiveOdds::new(&Recipe::from_ron(&ron).unwrap());
        again.spend(0, 500.0);
        assert!([0, step - 1, step].map(|step| again.shifts_in(stretch(step), biomes)) == before);
    }
}
