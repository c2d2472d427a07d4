//! How much each biome counts at each sample of a grid, and the blending of values by that.

/// The weight of each biome at each sample of a grid. At every sample they sum to one.
#[derive(Clone, Debug)]
pub(crate) struct BiomeWeights {
    /// A biome's index and its weight at each sample, in the order of the recipe's biomes. Biomes that
    /// weigh nothing anywhere are left out.
    pub planes: Vec<(usize, Vec<f32>)>,
}

impl BiomeWeights {
    /// One biome alone at every sample.
    pub(super) fn only(biome: u8, sample_count: usize) -> Self {
        Self { planes: vec![(biome.into(), vec![1.0; sample_count])] }
    }

    /// Drops the planes that are all zero, and scales the rest to sum to one at each sample.
    pub(super) fn normalised(mut planes: Vec<(usize, Vec<f32>)>) -> Self {
        planes.retain(|(_, plane)| plane.iter().any(|&weight| weight > 0.0));
        let mut totals = vec![0.0; planes[0].1.len()];
        for (_, plane) in &planes {
            for (total, weight) in totals.iter_mut().zip(plane) {
                *total += weight;
            }
        }
        for (_, plane) in &mut planes {
            for (weight, total) in plane.iter_mut().zip(&totals) {
                *weight /= total;
            }
        }
        Self { planes }
    }

    /// At each sample, the weighted mean of a number that each biome has.
    pub fn mix(&self, value: impl Fn(usize) -> f32) -> Vec<f32> {
        self.mix_fields(|biome| std::iter::repeat(value(biome)))
    }

    /// At each sample, the weighted mean of a field that each biome has. An empty field counts as zero.
    pub fn mix_fields<F: IntoIterator<Item = f32>>(&self, field: impl Fn(usize) -> F) -> Vec<f32> {
        let mut sums = vec![0.0; self.planes[0].1.len()];
        for (biome, weights) in &self.planes {
            for ((sum, weight), value) in sums.iter_mut().zip(weights).zip(field(*biome)) {
                *sum += weight * value;
            }
        }
        sums
    }

    /// Each biome that has any weight at one sample, with that weight.
    pub fn at(&self, index: usize) -> impl Iterator<Item = (usize, f32)> {
        let all = self.planes.iter().map(move |(biome, weights)| (*biome, weights[index]));
        all.filter(|&(_, weight)| weight > 0.0)
    }

    /// The biome with the greatest weight at one sample.
    pub fn strongest(&self, index: usize) -> usize {
        self.at(index).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(biome, _)| biome)
    }
}
