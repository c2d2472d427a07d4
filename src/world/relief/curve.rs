//! A smooth curve through control points that never overshoots them (Fritsch and Butland 1984).

use crate::recipe::CurvePoint;

pub(crate) struct Curve {
    /// Each point's input, output and slope.
    knots: Vec<[f32; 3]>,
}

impl Curve {
    pub fn new(points: &[CurvePoint]) -> Self {
        let chord = |at: usize| {
            Some(
                (points.get(at + 1)?.to - points[at].to)
                    / (points[at + 1].from - points[at].from).max(1e-6),
            )
        };
        let slope = |at: usize| match (at.checked_sub(1).and_then(chord), chord(at)) {
            (Some(before), Some(after)) if before * after > 0.0 => {
                2.0 * before * after / (before + after)
            }
            (Some(only), None) | (None, Some(only)) => only,
            _ => 0.0,
        };
        Self {
            knots: points
                .iter()
                .enumerate()
                .map(|(at, point)| [point.from, point.to, slope(at)])
                .collect(),
        }
    }

    /// With no points, it changes nothing.
    pub fn at(&self, value: f32) -> f32 {
        let after = self.knots.partition_point(|knot| knot[0] <= value);
        match (self.knots[..after].last(), self.knots.get(after)) {
            (None, None) => value,
            (Some(end), None) | (None, Some(end)) => end[1],
            (Some(&[left, low, leaving]), Some(&[right, high, arriving])) => {
                let (width, t) = (right - left, (value - left) / (right - left));
                let bow = width * t * (1.0 - t) * (leaving * (1.0 - t) - arriving * t);
                low + (high - low) * t * t * (3.0 - 2.0 * t) + bow
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_meets_its_points_and_never_overshoots() {
        let curve = Curve::new(
            &[(-1.0, -1.0), (0.0, 0.0), (0.5, 0.0), (1.0, 1.0)]
                .map(|(from, to)| CurvePoint { from, to }),
        );
        // Between the first two, the Hermite cubic with slopes 1 and 0 is −0.375 at its middle.
        for (from, to) in
            [(-3.0, -1.0), (-0.5, -0.375), (0.0, 0.0), (0.25, 0.0), (1.0, 1.0), (2.0, 1.0)]
        {
            assert_eq!(curve.at(from), to);
        }
        assert!((-100..=100).map(|step| curve.at(step as f32 / 100.0)).is_sorted());
    }
}
