//! What a file, or the files beside it, say its numbers mean.

use glam::{DAffine2, DMat2, DVec2, I64Vec2};

use super::{Crs, RawLayout};

/// Each field is `None` where nothing says.
#[derive(Clone, Debug, Default)]
pub(crate) struct Metadata {
    /// From a column and a row, counted from the outer corner of the first sample, to the map's
    /// coordinates, whose Y runs north. GDAL calls it the geotransform.
    pub transform: Option<DAffine2>,
    pub crs: Crs,
    /// From a stored number to a height in the unit of `crs`.
    pub scale: Option<Linear>,
    /// A number that marks a gap, given by another file. A file's decoder applies its own.
    pub no_data: Option<f32>,
    /// The metres at black and at white.
    pub range: Option<(f64, f64)>,
    /// The metres from one sample to the next, for a file with no `transform`.
    pub cell: Option<f64>,
    /// How a file with no header holds its numbers.
    pub raw: Option<RawLayout>,
}

/// The function `number × scale + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Linear {
    pub scale: f64,
    pub offset: f64,
}

/// How a file's grid lies on a grid with north at the top.
#[derive(Clone, Copy)]
pub(crate) struct Orientation {
    /// The steps east and south from one column to the next and from one row to the next, in cells.
    pub axes: DMat2,
    /// The width and height of those cells, in the map's units.
    pub cell: DVec2,
}

impl Linear {
    pub const IDENTITY: Self = Self { scale: 1.0, offset: 0.0 };

    /// The one that takes `from.0` to `to.0`, and `from.1` to `to.1`. If `from` is a single
    /// number, everything goes to the middle of `to`.
    pub fn between(from: (f64, f64), to: (f64, f64)) -> Self {
        if from.0 == from.1 {
            return Self { scale: 0.0, offset: to.0.midpoint(to.1) };
        }
        let scale = (to.1 - to.0) / (from.1 - from.0);
        Self { scale, offset: to.0 - from.0 * scale }
    }

    /// A band's scale and offset, unless they are missing, change nothing or make no sense.
    pub(super) fn stated(scale: Option<f64>, offset: Option<f64>) -> Option<Self> {
        let linear = Self { scale: scale.unwrap_or(1.0), offset: offset.unwrap_or(0.0) };
        let is_sound = linear.scale.is_normal() && linear.offset.is_finite();
        (is_sound && linear != Self::IDENTITY).then_some(linear)
    }

    pub fn apply(self, number: f64) -> f64 {
        number * self.scale + self.offset
    }

    pub fn times(self, factor: f64) -> Self {
        Self { scale: self.scale * factor, offset: self.offset * factor }
    }
}

impl Metadata {
    /// Which way a file of `size` samples lies. Without a transform, north is at its top.
    pub fn orientation(&self, size: I64Vec2) -> Orientation {
        /// A turn that moves the far corner by fewer cells than this is only rounding.
        const NEGLIGIBLE: f64 = 0.1;
        let Some(transform) = self.transform else {
            return Orientation { axes: DMat2::IDENTITY, cell: DVec2::ONE };
        };
        let steps = DMat2::from_diagonal(DVec2::new(1.0, -1.0)) * transform.matrix2;
        let in_cells = |cell: DVec2| DMat2::from_cols(steps.x_axis / cell, steps.y_axis / cell);
        let cell = steps.x_axis.abs().max(steps.y_axis.abs());
        let axes = in_cells(cell);
        let squared = DMat2::from_cols(axes.x_axis.round(), axes.y_axis.round());
        if axes.abs_diff_eq(squared, NEGLIGIBLE / size.max_element() as f64)
            && squared.determinant().abs() == 1.0
        {
            // Adding 0 turns −0 into 0, which reads better in a recipe.
            return Orientation { axes: squared + DMat2::ZERO, cell };
        }
        let cell = DVec2::splat(steps.determinant().abs().sqrt());
        Orientation { axes: in_cells(cell), cell }
    }

    /// Takes from `other` whatever this does not say.
    pub(super) fn or(self, other: Self) -> Self {
        Self {
            transform: self.transform.or(other.transform),
            crs: self.crs.or(other.crs),
            scale: self.scale.or(other.scale),
            no_data: self.no_data.or(other.no_data),
            range: self.range.or(other.range),
            cell: self.cell.or(other.cell),
            raw: self.raw.or(other.raw),
        }
    }
}

/// A geotransform from the step of a column, the step of a row and the outer corner of the first
/// sample, unless they make no grid.
pub(super) fn transform(across: DVec2, down: DVec2, corner: DVec2) -> Option<DAffine2> {
    let transform = DAffine2::from_cols(across, down, corner);
    (transform.is_finite() && transform.matrix2.determinant().is_normal()).then_some(transform)
}

/// The same for a grid whose rows run from north to south.
pub(crate) fn north_up(cell: DVec2, north_west: DVec2) -> Option<DAffine2> {
    transform(DVec2::new(cell.x, 0.0), DVec2::new(0.0, -cell.y), north_west)
}
