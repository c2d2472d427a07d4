//! Which of a file's bands make a pixel.

use crate::io::heightmap::Pixel;

#[derive(Clone, Copy)]
pub(super) struct Bands {
    /// The bands that give red, green and blue. For a single band they are all the same.
    pub colour: [usize; 3],
    /// The band in which 0 marks a gap.
    pub alpha: Option<usize>,
}

impl Bands {
    /// `chosen` is the one band that a user asked for, if any.
    pub fn new(is_rgb: bool, alpha: Option<usize>, chosen: Option<usize>) -> Self {
        let colour = if is_rgb && chosen.is_none() { [0, 1, 2] } else { [chosen.unwrap_or(0); 3] };
        Self { colour, alpha }
    }

    pub fn is_colour(self) -> bool {
        self.colour[0] != self.colour[1]
    }

    /// `sample` gives the number in a band.
    pub fn pixel(self, sample: impl Fn(usize) -> f32) -> Pixel {
        if self.alpha.is_some_and(|alpha| sample(alpha) <= 0.0) {
            [f32::NAN; 3]
        } else {
            self.colour.map(sample)
        }
    }
}
