//! Samples a heightmap file as a layer's pattern: smooth between its texels, and endless beyond its edge.

use std::{
    fs,
    sync::{Arc, Mutex, PoisonError, Weak},
    time::SystemTime,
};

use glam::{DVec2, Vec2};

use crate::{
    io::heightmap::{Raster, RasterError},
    noise::{
        Grid, Source,
        curve::{cell_and_fraction, lerp, smoothstep},
    },
    recipe::{
        Heightmap, Layer, Reading, Recipe,
        fingerprint::{self, Fingerprints},
    },
};

/// What decides a heightmap's samples: how it is read, and the path of each of its files, with its
/// time of modification and its length if they can be read.
type FileVersion = (Reading, Vec<(String, Option<(SystemTime, u64)>)>);

/// The files that some world has loaded, so that an edit to a recipe does not read its file again.
static LOADED: Mutex<Vec<(FileVersion, Weak<MipChain>)>> = Mutex::new(Vec::new());

/// A heightmap file, placed in the world as a layer says.
#[derive(Clone)]
pub(crate) struct HeightmapSampler {
    mips: Arc<MipChain>,
    /// The distance between texels along X and Z, in metres.
    texel_size: DVec2,
    /// Added to every position that is sampled, in metres.
    offset: DVec2,
    /// How far beyond its edge it fades out, in metres.
    fade_distance: f32,
}

struct MipChain {
    /// The file scaled to ±1, and then ever coarser copies, each of half the width.
    levels: Vec<MipLevel>,
    fingerprint: u64,
}

struct MipLevel {
    width: usize,
    /// Row by row.
    values: Vec<f32>,
}

impl HeightmapSampler {
    /// Reads the layer's file, unless some world has it loaded already.
    pub fn open(layer: &Layer) -> Result<Self, RasterError> {
        Ok(Self {
            mips: MipChain::load(&layer.heightmap)?,
            texel_size: Vec2::from(layer.heightmap.cell).as_dvec2(),
            offset: Vec2::from(layer.offset).as_dvec2(),
            fade_distance: layer.heightmap.fade,
        })
    }

    /// Reads a file, and centres it on 0,0 with its longer side `width` metres long.
    pub fn open_to_fit(file: &str, width: f32) -> Result<Self, RasterError> {
        let mips = MipChain::load(&Heightmap { file: file.into(), ..Heightmap::default() })?;
        let mut sampler =
            Self { mips, texel_size: DVec2::ONE, offset: DVec2::ZERO, fade_distance: 1.0 };
        sampler.texel_size *= f64::from(width) / sampler.last_texel().max_element().max(1.0);
        Ok(sampler)
    }

    pub fn fingerprint(&self) -> u64 {
        self.mips.fingerprint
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
                Some((layer.heightmap.file.clone(), Self::open(layer).ok()?.mips.fingerprint))
            })
            .collect()
    }

    /// The distance from its middle to its edges along X and Z, in metres.
    pub fn half_size(&self) -> DVec2 {
        0.5 * self.last_texel() * self.texel_size
    }

    /// How fully it applies at each sample: from 1 on the file to 0 at the end of its fade.
    pub fn coverage(&self, grid: &Grid) -> Vec<f32> {
        grid.positions()
            .map(|position| {
                smoothstep(self.fade_distance, 0.0, self.distance_outside(position) as f32)
            })
            .collect()
    }

    /// The value at a position, within ±1, without features finer than `detail` metres.
    ///
    /// Beyond the edge it is blurred ever more, or the outermost texels would draw streaks.
    pub fn at(&self, position: DVec2, detail: f64) -> f32 {
        const BLUR_PER_METRE_OUTSIDE: f64 = 0.8;
        self.blurred_at(
            position,
            detail.max(BLUR_PER_METRE_OUTSIDE * self.distance_outside(position)),
        )
    }

    /// How far the value at a position lies below the mean of the `width` metres around it.
    pub fn hollow_depth(&self, position: DVec2, detail: f64, width: f64) -> f32 {
        self.at(position, width.max(2.0 * detail)) - self.at(position, detail)
    }

    /// The distance from a position to the file's edge, in metres, or zero on the file.
    fn distance_outside(&self, position: DVec2) -> f64 {
        ((position + self.offset).abs() - self.half_size()).max(DVec2::ZERO).length()
    }

    /// The column and row of the file's south-east texel.
    fn last_texel(&self) -> DVec2 {
        let finest = &self.mips.levels[0];
        DVec2::new(finest.width as f64, finest.height() as f64) - 1.0
    }

    /// The value at a position, blended between the two mip levels whose texels are nearest to
    /// `blur_width` metres wide.
    fn blurred_at(&self, position: DVec2, blur_width: f64) -> f32 {
        let texel = (position + self.offset + self.half_size()) / self.texel_size;
        let texel = texel.clamp(DVec2::ZERO, self.last_texel());
        let read = |level: usize| {
            let level = level.min(self.mips.levels.len() - 1);
            self.mips.levels[level].interpolate((texel + 0.5) / f64::from(1 << level) - 0.5)
        };
        match blur_width / self.texel_size.max_element() {
            ..=1.0 => read(0),
            blur_texels => {
                let (level, fraction) = cell_and_fraction(libm::log2(blur_texels));
                lerp(read(level as usize), read(level as usize + 1), fraction)
            }
        }
    }
}

impl MipChain {
    /// Shares the chain in [`LOADED`] if the file is unchanged, or else reads the file.
    fn load(heightmap: &Heightmap) -> Result<Arc<Self>, RasterError> {
        let stamp = |file: &str| {
            fs::metadata(file).and_then(|about| Ok((about.modified()?, about.len()))).ok()
        };
        let files = heightmap.files().map(|file| (file.to_owned(), stamp(file)));
        let version = (heightmap.reading.clone(), files.collect());
        let lock = || LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        let shared =
            lock().iter().find(|(known, _)| *known == version).and_then(|(_, mips)| mips.upgrade());
        // The lock is not held while reading, so that a frame never waits for another thread's file.
        let mips = match shared {
            Some(mips) => mips,
            None => Arc::new(Self::new(heightmap.read()?)),
        };
        let mut loaded = lock();
        loaded.retain(|(known, mips)| *known != version && mips.strong_count() > 0);
        loaded.push((version, Arc::downgrade(&mips)));
        Ok(mips)
    }

    /// Scales the heights to ±1, halves them down to one texel, and fills their gaps.
    fn new(mut raster: Raster) -> Self {
        let fingerprint = fingerprint::hash_heights(raster.width, &raster.values);
        let (low, high) = raster.extremes();
        let middle = low.midpoint(high);
        let half_range = (0.5 * (high - low)).max(f32::MIN_POSITIVE);
        for value in &mut raster.values {
            *value = (*value - middle) / half_range;
        }
        let finest = MipLevel { width: raster.width, values: raster.values };
        let coarser = |level: &MipLevel| (level.values.len() > 1).then(|| level.halved());
        let mut levels: Vec<_> = std::iter::successors(Some(finest), coarser).collect();
        fill_gaps(&mut levels);
        Self { levels, fingerprint }
    }
}

impl MipLevel {
    fn height(&self) -> usize {
        self.values.len() / self.width
    }

    /// The value at a position in texels, by bicubic Catmull-Rom interpolation with clamped edges.
    fn interpolate(&self, texel: DVec2) -> f32 {
        const TAPS: [i64; 4] = [-1, 0, 1, 2];
        let (column, fraction_x) = cell_and_fraction(texel.x);
        let (row, fraction_z) = cell_and_fraction(texel.y);
        let width = self.width as i64;
        let height = self.height() as i64;
        let along_row = |row: i64| {
            let line = &self.values[(row.clamp(0, height - 1) * width) as usize..];
            catmull_rom(
                TAPS.map(|tap| line[(column + tap).clamp(0, width - 1) as usize]),
                fraction_x,
            )
        };
        catmull_rom(TAPS.map(|tap| along_row(row + tap)), fraction_z)
    }

    /// The next coarser level. Each texel is the mean of 2 × 2, leaving out gaps (NaN).
    fn halved(&self) -> Self {
        let (width, height) = (self.width, self.height());
        let mean = |(row, column): (usize, usize)| {
            let four = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(down, across)| {
                self.values[(row + down).min(height - 1) * width + (column + across).min(width - 1)]
            });
            let known = || four.iter().filter(|value| !value.is_nan());
            known().sum::<f32>() / known().count() as f32
        };
        let corners = (0..height)
            .step_by(2)
            .flat_map(|row| (0..width).step_by(2).map(move |column| (row, column)));
        Self { width: width.div_ceil(2), values: corners.map(mean).collect() }
    }
}

/// The Catmull-Rom spline through four values, `t` of the way from the second to the third.
#[inline(always)]
fn catmull_rom([a, b, c, d]: [f32; 4], t: f32) -> f32 {
    let linear = c - a;
    let quadratic = 2.0 * a - 5.0 * b + 4.0 * c - d;
    let cubic = 3.0 * (b - c) + d - a;
    b + 0.5 * t * (linear + t * (quadratic + t * cubic))
}

/// Fills each level's gaps (NaN) from the next coarser one, coarsest first. This is the push of
/// pull-push interpolation (Gortler et al. 1996).
fn fill_gaps(levels: &mut [MipLevel]) {
    for coarser in (1..levels.len()).rev() {
        let (fine, coarse) = levels.split_at_mut(coarser);
        let MipLevel { width, values } = &mut fine[coarser - 1];
        for (index, gap) in values.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
            let texel = DVec2::new((index % *width) as f64, (index / *width) as f64);
            *gap = coarse[0].interpolate(texel * 0.5 - 0.25);
        }
    }
}
