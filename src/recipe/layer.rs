//! The settings of one layer of a relief: its noise or heightmap, its mask and its warp.

use serde::{Deserialize, Serialize};

use super::{
    Reading,
    field::{choice, section},
};
use crate::{
    io::heightmap::{Raster, RasterError, basic},
    noise::{Shape, Source},
};

/// The widest cell of a heightmap, in metres. A degree of latitude is 111 km.
pub(super) const LARGEST_CELL: f32 = 250_000.0;

/// How a layer `b` is combined with the result `a` of the layers before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Combine {
    /// a + b
    #[default]
    Add,
    /// a − b
    Subtract,
    /// a × b
    Multiply,
    /// (a + b) / 2
    Average,
    /// The lower.
    Min,
    /// The higher.
    Max,
    /// The lower, with the crease rounded by a quadratic.
    SmoothMin,
    /// The lower, rounded everywhere by a square root.
    SmoothMinRoot,
    /// The lower, with the crease rounded by a cubic.
    SmoothMinCubic,
    /// b
    Replace,
}
choice!(Combine: Add, Subtract, Multiply, Average, Min, Max, SmoothMin, SmoothMinRoot, SmoothMinCubic, Replace);

section! {
    /// One pattern in a relief. Its octaves sum to a value within ±1, which is multiplied by
    /// `weight` and added to `level`.
    Layer {
        /// The kind of noise or other pattern. `Perlin` is by far the fastest; `Heightmap` reads a
        /// file.
        source: Source = Source::Perlin;
        /// `Plain` gives rolling hills, `Ridged` sharp crests, and `Billow` round hills with sharp
        /// creases between them.
        shape: Shape = Shape::Plain;
        /// How it is combined with the result of the layers before it. The first layer is always
        /// added.
        combine: Combine = Combine::Add;
        /// Multiplies the pattern. Higher values make it count for more beside the other layers,
        /// and negative ones turn it upside down.
        weight: f32 = 1.0, -10.0..=10.0;
        /// Added to the pattern after `weight`. Higher values lift the whole layer.
        level: f32 = 0.0, -10.0..=10.0;
        /// Each number gives a different pattern. Give each layer of a relief its own, or they will
        /// line up.
        seed: u32 = 0, 0.0..=9999.0;
        /// The size of the largest features. Higher values give broader hills with gentler slopes.
        scale: f32 = 500.0, 1.0..=100_000.0, "m";
        /// How many ever finer copies of the pattern are summed. More octaves add finer detail, and
        /// take longer.
        octaves: u32 = 5, 1.0..=16.0;
        /// Each octave's height, as a share of the one before. Higher values give rougher land.
        persistence: f32 = 0.5, 0.0..=1.0;
        /// How many times finer each octave is than the one before. Higher values give smaller
        /// detail; `DiamondSquare` always uses 2.
        lacunarity: f32 = 2.0, 1.0..=4.0;
        /// Slides the pattern along X and Z. Positive values move it west and north.
        offset: (f32, f32) = (0.0, 0.0), -1e6..=1e6, "m";
        /// For the `SmoothMin` kinds of `combine`: how widely the crease between the layers is
        /// rounded. Higher values give a softer join.
        smoothing: f32 = 0.2, 0.001..=2.0;
        /// Limits the layer to patches of the land.
        mask: Mask = Mask::default();
        /// Distorts the pattern, so that its shapes twist and bend.
        warp: Warp = Warp::default();
        /// The file to read when `source` is `Heightmap`.
        heightmap: Heightmap = Heightmap::default();
        /// When `source` is `Custom`: the name under which a program added its own source.
        custom: String = String::new();
    }
}

section! {
    /// A file of heights, centred on 0,0. Its lowest sample becomes −1 and its highest 1, and it
    /// has no octaves.
    Heightmap {
        /// The path of a file of heights, such as a PNG or a GeoTIFF, relative to the recipe.
        file: String = String::new();
        /// The distance between the file's samples, along X and Z. Higher values stretch it over
        /// more land.
        cell: (f32, f32) = (10.0, 10.0), 0.01..=LARGEST_CELL, "m";
        /// The distance beyond the file's edge over which the layer fades out. Higher values join
        /// it more gently to the land around.
        fade: f32 = 1000.0, 1.0..=100_000.0, "m";
        /// Keeps erosion from reshaping the land that the file covers. It applies in `relief`, not
        /// in `detail`.
        pristine: bool = true;
        /// How the file is decoded, cropped and joined to its tiles.
        #[serde(skip_serializing_if = "Reading::is_default")]
        reading: Reading = Reading::default();
    }
}

section! {
    /// The patches come from a noise of their own. Outside them, the layer has no effect.
    Mask {
        /// About how much of the land the patches cover. At 1 the layer applies everywhere.
        cover: f32 = 1.0, 0.0..=1.0;
        /// The size of the patches. Higher values give fewer, larger ones.
        scale: f32 = 3000.0, 1.0..=100_000.0, "m";
        /// How gradually the layer fades at a patch's edge, from a sharp edge (0) to a fade as wide
        /// as a patch (1).
        softness: f32 = 0.4, 0.0..=1.0;
        /// Each number gives different patches. Masks in one relief with the same seed and scale
        /// share theirs.
        seed: u32 = 0, 0.0..=9999.0;
    }
}

section! {
    /// Domain warping: noise displaces the position at which a layer is read.
    Warp {
        /// The furthest that the pattern is displaced. Higher values twist it more, and 0 turns the
        /// warp off.
        strength: f32 = 0.0, 0.0..=10_000.0, "m";
        /// The size of the bends. Higher values give long, sweeping curves, and lower ones tight
        /// wrinkles.
        scale: f32 = 800.0, 1.0..=100_000.0, "m";
    }
}

impl Heightmap {
    /// Its file, and those of its tiles.
    pub(crate) fn files(&self) -> impl Iterator<Item = &str> {
        [&*self.file].into_iter().chain(self.reading.tiles.iter().map(|tile| &*tile.file))
    }

    /// Reads its samples, with north at the top.
    pub(crate) fn read(&self) -> Result<Raster, RasterError> {
        let mut plan = self.reading.plan(&self.file);
        if self.reading.is_default() {
            if let Some(raster) = basic::read(&plan.tiles[0].address) {
                return Ok(raster);
            }
            // Nothing says which way up it is but the file itself.
            let header = plan.open(&plan.tiles[0])?.header;
            plan.axes = header.metadata.orientation(header.size).axes;
        }
        Ok(plan.read()?.0)
    }
}
