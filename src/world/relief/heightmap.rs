//! A file of heights as a pattern: smooth between its samples, and endless beyond its edge.

use std::{
    fs,
    path::Path,
    sync::{Arc, Mutex, PoisonError, Weak},
    time::SystemTime,
};

use glam::{DVec2, Vec2};

use crate::{
    io::heightmap::{Raster, RasterError},
    noise::{
        Grid, Source,
        curve::{lerp, smoothstep, split},
    },
    recipe::{
        Layer, Recipe,
        fingerprint::{self, Fingerprints},
    },
};

/// A file's path, when it was written, and its length.
type Stamp = (String, Option<(SystemTime, u64)>);

/// The files that some world holds, so that an edit to a recipe does not read its file again.
static HELD: Mutex<Vec<(Stamp, Weak<Pyramid>)>> = Mutex::new(Vec::new());

#[derive(Clone)]
pub(crate) struct Heightmap {
    pyramid: Arc<Pyramid>,
    cell: DVec2,
    offset: DVec2,
    fade: f32,
}

struct Pyramid {
    /// The file within ±1, and then ever coarser copies, each of half the width.
    levels: Vec<Level>,
    fingerprint: u64,
}

struct Level {
    width: usize,
    values: Vec<f32>,
}

impl Heightmap {
    pub fn open(layer: &Layer) -> Result<Self, RasterError> {
        let file = &layer.heightmap.file;
        let stamp = (
            file.clone(),
            fs::metadata(file).and_then(|about| Ok((about.modified()?, about.len()))).ok(),
        );
        let held = || HELD.lock().unwrap_or_else(PoisonError::into_inner);
        let known = held()
            .iter()
            .find(|(known, _)| *known == stamp)
            .and_then(|(_, pyramid)| pyramid.upgrade());
        // With the lock let go, so that a frame never waits for another thread's file.
        let pyramid = match known {
            Some(pyramid) => pyramid,
            None => {
                let raster = Raster::open(Path::new(file))?;
                let fingerprint = fingerprint::of_heights(raster.width, &raster.values);
                Arc::new(Pyramid { levels: levels(raster), fingerprint })
            }
        };
        let mut held = held();
        held.retain(|(known, pyramid)| *known != stamp && pyramid.strong_count() > 0);
        held.push((stamp, Arc::downgrade(&pyramid)));
        let [cell, offset] =
            [layer.heightmap.cell, layer.offset].map(|pair| Vec2::from(pair).as_dvec2());
        Ok(Self { pyramid, cell, offset, fade: layer.heightmap.fade })
    }

    /// The fingerprints of a recipe's files. Call it while a world holds them, so that none is read again.
    pub fn fingerprints(recipe: &Recipe) -> Fingerprints {
        let layers = recipe
            .biomes
            .iter()
            .flat_map(|biome| biome.relief.layers.iter().chain(&biome.detail.layers));
        layers
            .filter(|layer| layer.source == Source::Heightmap)
            .filter_map(|layer| {
                Some((layer.heightmap.file.clone(), Self::open(layer).ok()?.pyramid.fingerprint))
            })
            .collect()
    }

    /// From its middle to its edges, in metres.
    pub fn half_size(&self) -> DVec2 {
        0.5 * self.last_sample() * self.cell
    }

    /// From 1 on the file to 0 at the end of its fade.
    pub fn cover(&self, grid: &Grid) -> Vec<f32> {
        grid.positions()
            .map(|position| smoothstep(self.fade, 0.0, self.beyond(position) as f32))
            .collect()
    }

    /// Beyond the edge it is blurred ever more, or the outermost samples would draw streaks.
    pub fn at(&self, position: DVec2, detail: f64) -> f32 {
        self.blurred(position, detail.max(0.8 * self.beyond(position)))
    }

    /// How far a position lies below the land within some metres of it.
    pub fn hollow(&self, position: DVec2, detail: f64, width: f64) -> f32 {
        self.at(position, width.max(2.0 * detail)) - self.at(position, detail)
    }

    fn beyond(&self, position: DVec2) -> f64 {
        ((position + self.offset).abs() - self.half_size()).max(DVec2::ZERO).length()
    }

    fn last_sample(&self) -> DVec2 {
        let Level { width, values } = &self.pyramid.levels[0];
        DVec2::new(*width as f64, (values.len() / width) as f64) - 1.0
    }

    fn blurred(&self, position: DVec2, width: f64) -> f32 {
        let samples = (position + self.offset + self.half_size()) / self.cell;
        let samples = samples.clamp(DVec2::ZERO, self.last_sample());
        let read = |level: usize| {
            let level = level.min(self.pyramid.levels.len() - 1);
            self.pyramid.levels[level].at((samples + 0.5) / f64::from(1 << level) - 0.5)
        };
        match width / self.cell.max_element() {
            ..=1.0 => read(0),
            cells => {
                let (level, share) = split(libm::log2(cells));
                lerp(read(level as usize), read(level as usize + 1), share)
            }
        }
    }
}

impl Level {
    /// By Catmull-Rom splines, which pass through the samples.
    fn at(&self, samples: DVec2) -> f32 {
        let ((column, across), (row, down)) = (split(samples.x), split(samples.y));
        let (width, rows) = (self.width as i64, (self.values.len() / self.width) as i64);
        let spline = |[a, b, c, d]: [f32; 4], t: f32| {
            b + 0.5
                * t
                * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
        };
        let line = |row: i64| {
            let line = &self.values[(row.clamp(0, rows - 1) * width) as usize..];
            spline(
                [-1, 0, 1, 2].map(|step| line[(column + step).clamp(0, width - 1) as usize]),
                across,
            )
        };
        spline([-1, 0, 1, 2].map(|step| line(row + step)), down)
    }

    fn halved(&self) -> Self {
        let (width, rows) = (self.width, self.values.len() / self.width);
        let mean = |(row, column): (usize, usize)| {
            let four = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(down, across)| {
                self.values[(row + down).min(rows - 1) * width + (column + across).min(width - 1)]
            });
            let known = || four.iter().filter(|value| !value.is_nan());
            known().sum::<f32>() / known().count() as f32
        };
        let corners = (0..rows)
            .step_by(2)
            .flat_map(|row| (0..width).step_by(2).map(move |column| (row, column)));
        Self { width: width.div_ceil(2), values: corners.map(mean).collect() }
    }
}

/// Gaps are filled from the coarser copies, by pull and push (Gortler et al. 1996).
fn levels(mut raster: Raster) -> Vec<Level> {
    let (low, high) = raster.extremes();
    let (middle, half) = (low.midpoint(high), (0.5 * (high - low)).max(f32::MIN_POSITIVE));
    raster.values.iter_mut().for_each(|value| *value = (*value - middle) / half);
    let finest = Level { width: raster.width, values: raster.values };
    let mut levels: Vec<_> = std::iter::successors(Some(finest), |level| {
        (level.values.len() > 1).then(|| level.halved())
    })
    .collect();
    for coarser in (1..levels.len()).rev() {
        let (fine, coarse) = levels.split_at_mut(coarser);
        let Level { width, values } = &mut fine[coarser - 1];
        for (at, gap) in values.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
            *gap =
                coarse[0].at(DVec2::new((at % *width) as f64, (at / *width) as f64) * 0.5 - 0.25);
        }
    }
    levels
}
