//! Gathers samples as they are decoded, averaging each square of them into one, so that a file far
//! larger than the result is never held whole.

use glam::I64Vec2;

use super::Raster;

/// Numbers that programs write for a gap, often without saying so.
const USUAL_GAP_MARKS: [f32; 10] = [
    -9999.0, -32_768.0, -32_767.0, -32_000.0, -99_999.0, -999_999.0, -999.0, 32_767.0, 32_768.0,
    65_535.0,
];

pub(super) struct Thinner {
    /// Of the result.
    size: I64Vec2,
    factor: usize,
    /// These grow as rows arrive, so a header that lies about its size takes no memory.
    sums: Vec<f32>,
    counts: Vec<u16>,
}

/// The spread of the numbers that were read, before they were thinned.
#[derive(Debug)]
pub(crate) struct Tally {
    /// Of all but the usual marks of a gap.
    low: f32,
    high: f32,
    seen_marks: [bool; USUAL_GAP_MARKS.len()],
}

impl Thinner {
    /// `size` is that of the result, which has one sample for each `factor` × `factor`.
    pub fn new(size: I64Vec2, factor: u32) -> Self {
        Self { size, factor: factor as usize, sums: Vec::new(), counts: Vec::new() }
    }

    /// Adds a run of numbers along a row. Gaps are left out, and so is an edge narrower than `factor`.
    pub fn add(&mut self, start: I64Vec2, numbers: &[f32]) {
        let (width, row) = (self.size.x as usize, start.y as usize / self.factor);
        if row >= self.size.y as usize {
            return;
        }
        self.grow((row + 1) * width);
        for (column, &number) in (start.x as usize..width * self.factor).zip(numbers) {
            if !number.is_nan() {
                let at = row * width + column / self.factor;
                self.sums[at] += number;
                self.counts[at] = self.counts[at].saturating_add(1);
            }
        }
    }

    pub fn finish(mut self) -> Raster {
        self.grow(self.size.element_product() as usize);
        for (sum, &count) in self.sums.iter_mut().zip(&self.counts) {
            // With no samples this is 0 / 0, which is the NaN of a gap.
            *sum /= f32::from(count);
        }
        self.sums.shrink_to_fit();
        Raster { width: self.size.x as usize, values: self.sums }
    }

    fn grow(&mut self, length: usize) {
        if length > self.sums.len() {
            self.sums.resize(length, 0.0);
            self.counts.resize(length, 0);
        }
    }
}

impl Default for Tally {
    fn default() -> Self {
        Self { low: f32::MAX, high: f32::MIN, seen_marks: Default::default() }
    }
}

impl Tally {
    pub(super) fn add(&mut self, number: f32) {
        if number.is_nan() || (self.low..=self.high).contains(&number) {
            return;
        }
        match USUAL_GAP_MARKS.iter().position(|&mark| mark == number) {
            Some(mark) => self.seen_marks[mark] = true,
            None => (self.low, self.high) = (self.low.min(number), self.high.max(number)),
        }
    }

    /// The usual marks of a gap that were read, and that lie too far from the rest to be land.
    pub fn likely_gap_marks(&self) -> Vec<f32> {
        let margin = 0.1 * (self.high - self.low) + 500.0;
        let stands_apart = |mark: &f32| *mark < self.low - margin || *mark > self.high + margin;
        let seen = USUAL_GAP_MARKS.into_iter().zip(self.seen_marks).filter(|&(_, seen)| seen);
        seen.map(|(mark, _)| mark).filter(|_| self.low <= self.high).filter(stands_apart).collect()
    }
}
