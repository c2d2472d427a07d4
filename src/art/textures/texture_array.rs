//! An array of square textures with their mipmaps, laid out as a GPU takes them.

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::encode_colour;
use crate::mesh::to_byte;

#[derive(Clone)]
pub(crate) struct TextureArray {
    /// The width and height of a layer, in texels.
    pub side: usize,
    pub layers: usize,
    /// Each layer in turn, from its largest mipmap down to one texel.
    pub texels: Vec<[u8; 4]>,
}

impl TextureArray {
    /// An array with no layers. `side` must be a power of two.
    pub fn new(side: usize) -> Self {
        Self { side, layers: 0, texels: Vec::new() }
    }

    /// The number of mipmaps in each layer, counting the full size.
    pub fn mip_levels(&self) -> u32 {
        self.side.ilog2() + 1
    }

    /// The texels of one layer's largest mipmap.
    pub fn layer(&self, index: usize) -> &[[u8; 4]] {
        let texels_per_layer = self.texels.len() / self.layers;
        &self.texels[index * texels_per_layer..][..self.side * self.side]
    }

    /// Adds a layer of data that is not colour: four values from 0 to 1, stored linearly.
    pub fn push_values(&mut self, values: Vec<Vec4>) {
        self.push_with_mipmaps(values, |mipmap| {
            mipmap.iter().map(|value| value.to_array().map(to_byte)).collect()
        });
    }

    /// Adds a layer of colours in linear light, each with a fourth value from 0 to 1.
    pub fn push_colours(&mut self, colours: Vec<Vec4>) {
        self.push_with_mipmaps(colours, |mipmap| {
            mipmap.iter().map(|texel| encode_colour(texel.xyz(), texel.w)).collect()
        });
    }

    /// Adds a layer of colours, premultiplied by their opacity, that a shader alpha-tests at one half.
    /// Every mipmap keeps the same coverage, or leaves would thin out with distance (Castaño 2010).
    pub fn push_cutout(&mut self, colours: Vec<Vec4>) {
        let total: Vec4 = colours.iter().sum();
        let mean_colour = total.xyz() / total.w.max(1e-6);
        let coverage = total.w / colours.len() as f32;
        // Clear texels take the mean colour, so that filtering does not darken edges.
        let unpremultiply =
            |texel: &Vec4| (texel.xyz() + mean_colour * 1e-3) / Vec3::splat(texel.w + 1e-3);
        self.push_with_mipmaps(colours, |mipmap| {
            // Finds the opacity that the right share of texels exceed, and scales it to just pass.
            let mut opacities: Vec<f32> = mipmap.iter().map(|texel| texel.w).collect();
            let clear_count =
                (((1.0 - coverage) * mipmap.len() as f32) as usize).min(mipmap.len() - 1);
            let (_, threshold, _) = opacities.select_nth_unstable_by(clear_count, f32::total_cmp);
            let threshold = threshold.clamp(0.15, 0.5);
            mipmap
                .iter()
                .map(|texel| encode_colour(unpremultiply(texel), texel.w * 0.52 / threshold))
                .collect()
        });
    }

    /// Adds a layer from its full-size texels. `to_bytes` encodes each of its mipmaps.
    fn push_with_mipmaps(
        &mut self,
        mut mipmap: Vec<Vec4>,
        to_bytes: impl Fn(&[Vec4]) -> Vec<[u8; 4]>,
    ) {
        for _ in 0..self.mip_levels() {
            self.texels.extend(to_bytes(&mipmap));
            mipmap = downsample(&mipmap);
        }
        self.layers += 1;
    }
}

/// A square picture at half its width, with the mean of each 2 × 2 texels.
pub(crate) fn downsample(texels: &[Vec4]) -> Vec<Vec4> {
    let side = texels.len().isqrt();
    let half = side / 2;
    let mut smaller = Vec::with_capacity(half * half);
    for row in 0..half {
        for column in 0..half {
            let top = 2 * (row * side + column);
            let bottom = top + side;
            smaller
                .push((texels[top] + texels[top + 1] + texels[bottom] + texels[bottom + 1]) * 0.25);
        }
    }
    smaller
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_layer_has_mipmaps_down_to_its_mean() {
        let mut array = TextureArray::new(4);
        array.push_colours((0..16).map(|at| Vec4::splat((at % 2) as f32 * 0.5)).collect());
        assert_eq!((array.mip_levels(), array.texels.len()), (3, 16 + 4 + 1));
        assert_eq!(array.texels[20], [128, 128, 128, 64]);
    }
}
