//! Square pictures of one size, with their mipmaps, as a GPU takes them.

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::{encode, to_byte};

pub(crate) struct TextureArray {
    pub side: usize,
    pub layers: usize,
    /// Each layer in turn, from its largest mipmap down to one texel.
    pub texels: Vec<[u8; 4]>,
}

impl TextureArray {
    /// `side` is a power of two.
    pub fn new(side: usize) -> Self {
        Self { side, layers: 0, texels: Vec::new() }
    }

    pub fn mip_levels(&self) -> u32 {
        self.side.ilog2() + 1
    }

    /// The largest mipmap of one layer.
    pub fn layer(&self, index: usize) -> &[[u8; 4]] {
        &self.texels[index * (self.texels.len() / self.layers)..][..self.side * self.side]
    }

    /// Adds a layer of four values from 0 to 1.
    pub fn push_values(&mut self, values: Vec<Vec4>) {
        self.push(values, |level| {
            level.iter().map(|value| value.to_array().map(to_byte)).collect()
        });
    }

    /// Adds a layer of colours, each with a fourth value.
    pub fn push_colours(&mut self, colours: Vec<Vec4>) {
        self.push(colours, |level| {
            level.iter().map(|texel| encode(texel.xyz(), texel.w)).collect()
        });
    }

    /// Adds a layer of colours, premultiplied by their opacity, that a shader cuts out at one half.
    /// Every mipmap lets as much through, or leaves would thin out with distance (Castaño 2010).
    pub fn push_cutout(&mut self, colours: Vec<Vec4>) {
        let total: Vec4 = colours.iter().sum();
        let (mean, cover) = (total.xyz() / total.w.max(1e-6), total.w / colours.len() as f32);
        self.push(colours, |level| {
            let mut opacities: Vec<f32> = level.iter().map(|texel| texel.w).collect();
            let clear = (((1.0 - cover) * level.len() as f32) as usize).min(level.len() - 1);
            let edge = opacities.select_nth_unstable_by(clear, f32::total_cmp).1.clamp(0.15, 0.5);
            let straight = |texel: &Vec4| (texel.xyz() + mean * 1e-3) / Vec3::splat(texel.w + 1e-3);
            level.iter().map(|texel| encode(straight(texel), texel.w * 0.52 / edge)).collect()
        });
    }

    fn push(&mut self, mut level: Vec<Vec4>, bytes: impl Fn(&[Vec4]) -> Vec<[u8; 4]>) {
        for _ in 0..self.mip_levels() {
            self.texels.extend(bytes(&level));
            level = halved(&level);
        }
        self.layers += 1;
    }
}

/// A square picture at half its width.
pub(crate) fn halved(texels: &[Vec4]) -> Vec<Vec4> {
    let (side, half) = (texels.len().isqrt(), texels.len().isqrt() / 2);
    let corners = (0..half).flat_map(|row| (0..half).map(move |column| 2 * (row * side + column)));
    corners
        .map(|at| (texels[at] + texels[at + 1] + texels[at + side] + texels[at + side + 1]) * 0.25)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_layer_has_mipmaps_down_to_its_mean() {
        let mut stack = TextureArray::new(4);
        stack.push_colours((0..16).map(|at| Vec4::splat((at % 2) as f32 * 0.5)).collect());
        assert_eq!((stack.mip_levels(), stack.texels.len()), (3, 16 + 4 + 1));
        assert_eq!(stack.texels[20], [128, 128, 128, 64]);
    }
}
