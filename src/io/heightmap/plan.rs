//! Turns one or more files into a raster: decode, place, crop, thin, smooth, and turn north up.

use glam::{DMat2, I64Vec2};

use super::{
    Address, Encoding, Linear, Raster, RasterError, RawLayout, Source, Tally, Window,
    dequantise::dequantise, limits, thinning::Thinner,
};

/// No height in any unit is this large, but the extremes of a type, which often mark gaps, are.
const UNEARTHLY: f32 = 2e9;

/// Everything that decides the heights that some files give.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// At least one.
    pub tiles: Vec<Tile>,
    pub encoding: Encoding,
    /// As [`Source::open`] takes them.
    pub band: Option<usize>,
    pub raw: RawLayout,
    /// Numbers that mark gaps, besides any that a file declares.
    pub no_data: Vec<f32>,
    /// The samples that are read. Without one, those of the first tile.
    pub window: Option<Window>,
    /// How many samples along each side are averaged into one.
    pub thin: u32,
    /// The step between the numbers that a file can hold, to smooth away. At 0 they are left alone.
    pub step: f32,
    /// The steps in X and Z from one column to the next and from one row to the next, in cells.
    pub axes: DMat2,
    /// Whether a greater number is lower.
    pub inverted: bool,
}

/// One file of a heightmap.
#[derive(Clone, Debug)]
pub(crate) struct Tile {
    pub address: Address,
    /// The column and row of its first sample, counted from that of the first tile.
    pub at: I64Vec2,
    /// From its numbers to those of the first tile.
    pub scale: Linear,
}

impl Plan {
    pub fn open(&self, tile: &Tile) -> Result<Source, RasterError> {
        Source::open(&tile.address, self.band, self.raw)
    }

    pub fn read(&self) -> Result<(Raster, Tally), RasterError> {
        let address = &self.tiles[0].address;
        let first = self.open(&self.tiles[0])?;
        let window = self.window.unwrap_or(first.header.window());
        let thinned_size = window.size() / i64::from(self.thin);
        if self.axes.determinant().abs() < 0.5 {
            return Err(address.error("its `across` and `down` do not make a grid"));
        }
        limits::check_read(window.size())
            .and_then(|()| limits::check_kept(thinned_size))
            .and_then(|()| limits::check_kept(Raster::north_up_size(thinned_size, self.axes)))
            .map_err(|cause| address.error(cause))?;

        let mut thinner = Thinner::new(thinned_size, self.thin);
        let mut tally = Tally::default();
        let mut first = Some(first);
        for tile in &self.tiles {
            let source = first.take().map_or_else(|| self.open(tile), Ok)?;
            let own_window = Window::new(window.start - tile.at, window.size());
            let mut numbers = Vec::new();
            source.read(own_window, &mut |start, pixels| {
                numbers.clear();
                numbers.extend(pixels.iter().map(|&pixel| {
                    let number = self.unless_gap(self.encoding.number(pixel));
                    tally.add(number);
                    tile.scale.apply(number.into()) as f32
                }));
                thinner.add(start - own_window.start, &numbers);
            })?;
        }

        let mut raster = thinner.finish();
        if raster.gaps() == raster.values.len() {
            return Err(address.error("every sample is marked as having no data"));
        }
        if self.step > 0.0 {
            dequantise(&mut raster, self.step);
        }
        if self.inverted {
            for value in &mut raster.values {
                *value = -*value;
            }
        }
        Ok((raster.north_up(self.axes), tally))
    }

    fn unless_gap(&self, number: f32) -> f32 {
        if number.abs() < UNEARTHLY && !self.no_data.contains(&number) { number } else { f32::NAN }
    }
}
