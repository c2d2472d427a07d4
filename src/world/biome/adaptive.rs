//! Shifts the odds of biomes by where the player spends time, and journals the shifts that land has used.
//!
//! The plane is cut into square districts. The first time that a corner of one is read, it takes the
//! shifts of that moment for good, and cells interpolate the four corners around them. Once the journal
//! is full, new corners have the recipe's own odds, which need no record.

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

/// The number of cells along a district's side.
const DISTRICT_CELLS: i64 = 4;
/// The steps in a shift that multiplies odds by e. Shifts are whole steps, so that a journal replays to
/// the last bit.
const STEPS_PER_E: f32 = 32.0;

/// The journal is full when it could take this many bytes of a save, which may have 16 MiB in all.
const JOURNAL_BYTES: usize = 8 << 20;
/// The most that a save spends on a corner, on an entry, and on each shift of an entry.
const CORNER_BYTES: usize = 28;
const ENTRY_BYTES: usize = 160;
const SHIFT_BYTES: usize = 6;

/// For each biome, what is added to the logarithm of its odds, in [`STEPS_PER_E`].
type Shifts = Arc<[i8]>;

/// The part of a world that changes as it is played. It does nothing if the recipe's mode is `Off`.
pub(crate) struct AdaptiveOdds {
    settings: Adaptive,
    state: Mutex<JournalState>,
}

struct JournalState {
    /// For each biome, the fraction of recent time that was spent in it.
    habits: Vec<f32>,
    /// What the next corner to be read will get.
    current_shifts: Shifts,
    /// The shifts of each district corner that has been read.
    fixed_corners: HashMap<I64Vec2, Shifts>,
    /// Each distinct value of `fixed_corners`, which is one entry of the journal.
    entries: HashSet<Shifts>,
}

impl JournalState {
    /// Whether the journal has reached [`JOURNAL_BYTES`]. That follows from the journal alone, so a
    /// world that is opened again is full if this one was.
    fn is_full(&self) -> bool {
        let entry_bytes = ENTRY_BYTES + SHIFT_BYTES * self.habits.len();
        self.fixed_corners.len() * CORNER_BYTES + self.entries.len() * entry_bytes >= JOURNAL_BYTES
    }

    /// The shifts at a district corner. A new corner is fixed at the current shifts, if there is room.
    fn get_or_fix_corner(&mut self, corner: I64Vec2) -> Shifts {
        if let Some(shifts) = self.fixed_corners.get(&corner) {
            return shifts.clone();
        }
        if self.is_full() {
            return vec![0; self.habits.len()].into();
        }
        self.entries.insert(self.current_shifts.clone());
        self.fixed_corners.insert(corner, self.current_shifts.clone());
        self.current_shifts.clone()
    }
}

impl AdaptiveOdds {
    /// Carries on from the recipe's journal.
    pub(super) fn new(recipe: &Recipe) -> Self {
        let journal = &recipe.journal;
        let biomes = 0..recipe.biomes.len();
        let habit = |biome| {
            journal.habits.get(biome).map_or(0.0, |&share| f32::from(share) / f32::from(u16::MAX))
        };
        let habits: Vec<_> = biomes.clone().map(habit).collect();

        let mut fixed_corners: HashMap<I64Vec2, Shifts> = HashMap::new();
        for entry in &journal.entries {
            let shifts: Shifts =
                biomes.clone().map(|biome| entry.shifts.get(biome).copied().unwrap_or(0)).collect();
            for &corner in &entry.corners {
                fixed_corners.insert(corner.into(), shifts.clone());
            }
        }
        let state = JournalState {
            current_shifts: shifts_for_habits(&recipe.adaptive, &habits),
            entries: fixed_corners.values().cloned().collect(),
            habits,
            fixed_corners,
        };
        Self { settings: recipe.adaptive.clone(), state: Mutex::new(state) }
    }

    pub fn is_adaptive(&self) -> bool {
        self.settings.mode != Adaptation::Off
    }

    /// Whether the journal has no more room, so that new land no longer adapts.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn is_journal_full(&self) -> bool {
        self.lock().is_full()
    }

    /// Records that the player has spent `seconds` in a biome. Habits are an exponential moving average
    /// over the recipe's `memory`.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn record_time_in(&self, biome: usize, seconds: f32) {
        let blend = -libm::expm1f(-seconds / self.settings.memory);
        let mut state = self.lock();
        for (index, habit) in state.habits.iter_mut().enumerate() {
            *habit = lerp(*habit, f32::from(index == biome), blend);
        }
        state.current_shifts = shifts_for_habits(&self.settings, &state.habits);
    }

    /// What each biome's odds are multiplied by in land that is generated now.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn current_multipliers(&self) -> Vec<f32> {
        let state = self.lock();
        state
            .current_shifts
            .iter()
            .map(|&shift| libm::expf(f32::from(shift) / STEPS_PER_E))
            .collect()
    }

    /// The habits and every fixed corner, sorted, in the form that a recipe stores.
    pub fn journal(&self) -> Journal {
        if !self.is_adaptive() {
            return Journal::default();
        }
        let state = self.lock();
        let mut corners_by_shifts = BTreeMap::<_, Vec<_>>::new();
        for (&corner, shifts) in &state.fixed_corners {
            corners_by_shifts.entry(shifts).or_default().push(corner.into());
        }
        let entries = corners_by_shifts.into_iter().map(|(shifts, mut corners)| {
            corners.sort_unstable();
            JournalEntry { shifts: shifts.to_vec(), corners }
        });
        let habits = state.habits.iter().map(|habit| (habit * f32::from(u16::MAX)).round() as u16);
        Journal { habits: habits.collect(), entries: entries.collect() }
    }

    /// For each cell in turn, the natural logarithm of what each biome's odds are multiplied by. This
    /// fixes the corners of every district that the cells touch.
    pub(super) fn shifts_in(&self, cells: CellRange, biome_count: usize) -> Vec<f32> {
        if !self.is_adaptive() {
            return vec![0.0; cells.len() * biome_count];
        }
        let districts = cells.blocks(DISTRICT_CELLS);
        let corner_range = CellRange { max: districts.max + 1, ..districts };
        let corners: Vec<_> = {
            let mut state = self.lock();
            corner_range.iter().map(|corner| state.get_or_fix_corner(corner)).collect()
        };

        let district_size = I64Vec2::splat(DISTRICT_CELLS);
        let mut shifts = Vec::with_capacity(cells.len() * biome_count);
        for cell in cells.iter() {
            let north_west = corner_range.index(cell.div_euclid(district_size));
            let south_west = north_west + corner_range.width();
            let fraction = cell.rem_euclid(district_size).as_vec2() / DISTRICT_CELLS as f32;
            shifts.extend((0..biome_count).map(|biome| {
                let along_x = |west: usize| {
                    lerp(corners[west][biome].into(), corners[west + 1][biome].into(), fraction.x)
                };
                lerp(along_x(north_west), along_x(south_west), fraction.y) / STEPS_PER_E
            }));
        }
        shifts
    }

    fn lock(&self) -> MutexGuard<'_, JournalState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The shifts that multiply each biome's odds by `limit` to the power of its habit, or divide them so
/// in the mode `Chase`.
fn shifts_for_habits(settings: &Adaptive, habits: &[f32]) -> Shifts {
    let sign = match settings.mode {
        Adaptation::Off => 0.0,
        Adaptation::Chase => -1.0,
        Adaptation::Favour => 1.0,
    };
    habits
        .iter()
        .map(|habit| (sign * habit * libm::logf(settings.limit) * STEPS_PER_E) as i8)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "slow"]
    fn the_journal_stays_small_enough_to_open_and_a_full_one_gives_the_same_land() {
        let recipe = Recipe::open("chase").unwrap();
        let adaptive_odds = AdaptiveOdds::new(&recipe);
        let biomes = recipe.biomes.len();
        // As far out as the world goes, where corners have the most digits.
        let cells_at =
            |step: i64| CellRange::around(I64Vec2::new(step * 400 - 7e9 as i64, -7e9 as i64), 100);
        let mut step = 0;
        while step < 400 && !adaptive_odds.is_journal_full() {
            adaptive_odds.record_time_in(step as usize % biomes, 30.0);
            adaptive_odds.shifts_in(cells_at(step), biomes);
            step += 1;
        }
        let before =
            [0, step - 1, step].map(|step| adaptive_odds.shifts_in(cells_at(step), biomes));
        assert!(adaptive_odds.is_journal_full() && before[0].iter().any(|&shift| shift != 0.0));

        let limit = JOURNAL_BYTES + recipe.to_ron().len() + 1000;
        let ron = Recipe { journal: adaptive_odds.journal(), ..recipe }.to_ron();
        assert!(ron.len() < limit, "{} bytes", ron.len());
        let again = AdaptiveOdds::new(&Recipe::from_ron(&ron).unwrap());
        again.record_time_in(0, 500.0);
        assert!([0, step - 1, step].map(|step| again.shifts_in(cells_at(step), biomes)) == before);
    }
}
