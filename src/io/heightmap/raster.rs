//! A grid of heights in memory.

use glam::{DMat2, DVec2, I64Vec2};

use crate::io::Cause;

#[derive(Debug, thiserror::Error)]
#[error("cannot read heights from {file}: {cause}")]
pub(crate) struct RasterError {
    pub file: String,
    pub cause: Cause,
}

pub(crate) struct Raster {
    pub width: usize,
    /// In rows from north to south, in the file's own units. A gap is NaN.
    pub values: Vec<f32>,
}

impl Raster {
    pub fn size(&self) -> I64Vec2 {
        I64Vec2::new(self.width as i64, (self.values.len() / self.width) as i64)
    }

    /// The least and the greatest value.
    pub fn extremes(&self) -> (f32, f32) {
        self.values
            .iter()
            .fold((f32::MAX, f32::MIN), |(low, high), &at| (low.min(at), high.max(at)))
    }

    /// How many samples have no value.
    pub fn gaps(&self) -> usize {
        self.values.iter().filter(|value| value.is_nan()).count()
    }

    /// The size of the north-up grid that holds a grid of `size` whose columns and rows step by `axes`.
    pub fn north_up_size(size: I64Vec2, axes: DMat2) -> I64Vec2 {
        let reach = DMat2::from_cols(axes.x_axis.abs(), axes.y_axis.abs()) * (size - 1).as_dvec2();
        // A sheared grid can reach further than any limit.
        reach.round().as_i64vec2().saturating_add(I64Vec2::ONE)
    }

    /// Resamples a flipped or turned grid so that north is at the top. Flips and quarter turns are
    /// exact. Any other turn is bilinear, and leaves gaps in the corners.
    pub(super) fn north_up(self, axes: DMat2) -> Self {
        if axes == DMat2::IDENTITY {
            return self;
        }
        let size = Self::north_up_size(self.size(), axes);
        let middle = |size: I64Vec2| 0.5 * (size - 1).as_dvec2();
        let (to_old, old_middle) = (axes.inverse(), middle(self.size()));
        let values = (0..size.y)
            .flat_map(|row| (0..size.x).map(move |column| I64Vec2::new(column, row)))
            .map(|sample| self.bilinear(to_old * (sample.as_dvec2() - middle(size)) + old_middle));
        Self { width: size.x as usize, values: values.collect() }
    }

    /// Interpolates those of the four nearest samples that exist. It is NaN if none does.
    fn bilinear(&self, position: DVec2) -> f32 {
        let (mut sum, mut total_weight) = (0.0, 0.0);
        for step in [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE] {
            let corner = position.floor() + step;
            let weight = (1.0 - (position - corner).abs()).element_product();
            if let Some(value) = self.get(corner.as_i64vec2()).filter(|value| !value.is_nan()) {
                sum += weight * f64::from(value);
                total_weight += weight;
            }
        }
        (sum / total_weight) as f32
    }

    fn get(&self, sample: I64Vec2) -> Option<f32> {
        let is_inside = sample.min_element() >= 0 && sample.cmplt(self.size()).all();
        is_inside.then(|| self.values[sample.y as usize * self.width + sample.x as usize])
    }
}
