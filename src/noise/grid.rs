//! Grids of sample positions, and rectangles on the ground.

use std::ops::Range;

use glam::DVec2;

/// Columns and rows of sample positions, in world metres.
///
/// Values sampled on a grid come row by row, north to south. Each depends only on its own position
/// and the grid's detail, so grids that share a point agree on it to the last bit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Grid {
    pub xs: Vec<f64>,
    pub zs: Vec<f64>,
    /// In metres. Features too small to show at samples this far apart are left out. Zero keeps
    /// everything.
    pub detail: f64,
}

impl Grid {
    /// A square of `side` × `side` samples, `spacing` metres apart, at full detail.
    ///
    /// # Panics
    /// If `side` is zero or `spacing` is negative.
    pub fn square(north_west: DVec2, spacing: f64, side: usize) -> Self {
        assert!(side > 0 && spacing >= 0.0, "a grid runs east and south, and has a sample");
        let line = |start: f64| (0..side).map(|step| start + step as f64 * spacing).collect();
        Self { xs: line(north_west.x), zs: line(north_west.y), detail: 0.0 }
    }

    /// A single sample at full detail.
    pub fn point(position: DVec2) -> Self {
        Self::square(position, 0.0, 1)
    }

    /// Samples `spacing` metres apart that fill `bounds`, starting at its north-west corner.
    pub fn covering(Bounds { min, max }: Bounds, spacing: f64) -> Self {
        let line = |from: f64, to: f64| {
            (0..=((to - from) / spacing) as usize)
                .map(|step| from + step as f64 * spacing)
                .collect()
        };
        Self { xs: line(min.x, max.x), zs: line(min.y, max.y), detail: 0.0 }
    }

    /// A grid with a column and a row through each of `points`. That is quicker to sample than each
    /// point alone; [`Self::index_of`] finds their values.
    pub fn through(points: &[DVec2]) -> Self {
        let [xs, zs] = [0, 1].map(|axis| {
            let mut line: Vec<_> = points.iter().map(|point| point[axis]).collect();
            line.sort_by(f64::total_cmp);
            line
        });
        Self { xs, zs, detail: 0.0 }
    }

    /// The index of the sample that lies at `position`.
    pub fn index_of(&self, position: DVec2) -> usize {
        let row = self.zs.partition_point(|&z| z < position.y);
        let column = self.xs.partition_point(|&x| x < position.x);
        row * self.width() + column
    }

    /// The same grid, without the features that samples `detail` metres apart could not show.
    pub fn with_detail(self, detail: f64) -> Self {
        Self { detail, ..self }
    }

    /// The grid of only these columns and rows.
    pub fn subgrid(&self, columns: Range<usize>, rows: Range<usize>) -> Self {
        Self { xs: self.xs[columns].to_vec(), zs: self.zs[rows].to_vec(), detail: self.detail }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.xs.len()
    }

    /// The number of samples.
    pub fn len(&self) -> usize {
        self.xs.len() * self.zs.len()
    }

    /// The rectangle from the first sample to the last.
    pub fn bounds(&self) -> Bounds {
        Bounds { min: self.position(0), max: self.position(self.len() - 1) }
    }

    /// The position of the sample at `index`, counted row by row.
    pub fn position(&self, index: usize) -> DVec2 {
        DVec2::new(self.xs[index % self.width()], self.zs[index / self.width()])
    }

    /// Every position, in the order of sampled values.
    pub fn positions(&self) -> impl Iterator<Item = DVec2> {
        self.zs.iter().flat_map(|&z| self.xs.iter().map(move |&x| DVec2::new(x, z)))
    }

    /// Whether any sample lies in `bounds` or on its edge.
    pub fn has_sample_within(&self, bounds: Bounds) -> bool {
        let has = |line: &[f64], low: f64, high: f64| {
            line.get(line.partition_point(|&at| at < low)).is_some_and(|&at| at <= high)
        };
        has(&self.xs, bounds.min.x, bounds.max.x) && has(&self.zs, bounds.min.y, bounds.max.y)
    }

    /// Calls `visit` with the index and position of each sample in `bounds` or on its edge.
    #[inline(always)]
    pub fn for_each_within(&self, bounds: Bounds, mut visit: impl FnMut(usize, DVec2)) {
        let within = |line: &[f64], low: f64, high: f64| {
            line.partition_point(|&at| at < low)..line.partition_point(|&at| at <= high)
        };
        let columns = within(&self.xs, bounds.min.x, bounds.max.x);
        for row in within(&self.zs, bounds.min.y, bounds.max.y) {
            for column in columns.clone() {
                visit(row * self.width() + column, DVec2::new(self.xs[column], self.zs[row]));
            }
        }
    }
}

/// A rectangle on the ground, in world metres. As everywhere in two dimensions, `y` is the world's Z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: DVec2,
    pub max: DVec2,
}

impl Bounds {
    /// The square that extends `reach` metres to each side of `centre`.
    pub fn around(centre: DVec2, reach: f64) -> Self {
        Self { min: centre - reach, max: centre + reach }
    }

    /// The smallest rectangle that encloses all of `points`.
    pub fn enclosing(points: impl IntoIterator<Item = DVec2>) -> Self {
        let mut bounds = Self { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY };
        for point in points {
            bounds.min = bounds.min.min(point);
            bounds.max = bounds.max.max(point);
        }
        bounds
    }

    /// The rectangle with each side moved out by `margin` metres, or in if that is negative.
    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// Whether the two share any point, edges included.
    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// Whether `point` is inside. The south and east edges are outside, so that a point belongs to
    /// only one of two neighbouring rectangles.
    pub fn contains(self, point: DVec2) -> bool {
        point.cmpge(self.min).all() && point.cmplt(self.max).all()
    }

    /// The distance from `point` to the rectangle, which is zero inside it.
    pub fn distance_to(self, point: DVec2) -> f64 {
        (self.min - point).max(point - self.max).max(DVec2::ZERO).length()
    }
}
