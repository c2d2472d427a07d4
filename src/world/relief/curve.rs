//! A recipe's height curve: monotone cubic interpolation, which never overshoots its control points.

use crate::recipe::CurvePoint;

/// A cubic Hermite spline. The slope at a point is the harmonic mean of the secants on either side, or
/// zero if they differ in sign (Fritsch and Butland 1984).
pub(crate) struct MonotoneCurve {
    knots: Vec<Knot>,
}

struct Knot {
    input: f32,
    output: f32,
    slope: f32,
}

impl MonotoneCurve {
    /// `points` must be in the order of their inputs.
    pub fn new(points: &[CurvePoint]) -> Self {
        /// Keeps a secant finite between points with the same input.
        const MIN_RUN: f32 = 1e-6;
        let secant_after = |index: usize| {
            let next = points.get(index + 1)?;
            let point = &points[index];
            Some((next.to - point.to) / (next.from - point.from).max(MIN_RUN))
        };
        let slope =
            |index: usize| match (index.checked_sub(1).and_then(secant_after), secant_after(index))
            {
                (Some(before), Some(after)) if before * after > 0.0 => {
                    2.0 * before * after / (before + after)
                }
                (Some(only), None) | (None, Some(only)) => only,
                _ => 0.0,
            };
        let knots = points.iter().enumerate().map(|(index, point)| Knot {
            input: point.from,
            output: point.to,
            slope: slope(index),
        });
        Self { knots: knots.collect() }
    }

    /// The output for `input`. The curve is level beyond its ends, and with no points is the identity.
    pub fn at(&self, input: f32) -> f32 {
        let next = self.knots.partition_point(|knot| knot.input <= input);
        match (self.knots[..next].last(), self.knots.get(next)) {
            (None, None) => input,
            (Some(end), None) | (None, Some(end)) => end.output,
            (Some(left), Some(right)) => {
                let width = right.input - left.input;
                let t = (input - left.input) / width;
                let from_outputs =
                    left.output + (right.output - left.output) * t * t * (3.0 - 2.0 * t);
                let from_slopes =
                    width * t * (1.0 - t) * (left.slope * (1.0 - t) - right.slope * t);
                from_outputs + from_slopes
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_meets_its_points_and_never_overshoots() {
        let curve = MonotoneCurve::new(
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
