//! Vector arithmetic that gives the same bits on every processor.
//!
//! `glam` implements `Vec4` and `Quat` separately for each instruction set, and the versions add in
//! different orders. These functions keep the order of its SSE2 code, which the released land was
//! made with.

use glam::{Quat, Vec3, Vec4};

use super::Seed;

/// The dot product, in place of `Vec4::dot`.
pub(crate) fn dot(a: Vec4, b: Vec4) -> f32 {
    (a.x * b.x + a.z * b.z) + (a.y * b.y + a.w * b.w)
}

/// `vector` at unit length, or `fallback` if its length is zero or not finite.
pub(crate) fn normalize_or(vector: Vec4, fallback: Vec4) -> Vec4 {
    let scale = 1.0 / dot(vector, vector).sqrt();
    if scale.is_finite() && scale > 0.0 { vector * scale } else { fallback }
}

/// Linear interpolation, in place of `Vec4::lerp`.
pub(crate) fn lerp(from: Vec4, to: Vec4, share: f32) -> Vec4 {
    from * (1.0 - share) + to * share
}

/// The lesser in each lane. For two zeros, or a NaN, that is `b`.
pub(crate) fn min(a: Vec4, b: Vec4) -> Vec4 {
    Vec4::select(a.cmplt(b), a, b)
}

/// The shortest rotation from straight up to a unit vector, which must not point straight down.
pub(crate) fn rotation_from_up(to: Vec3) -> Quat {
    let cosine = Vec3::Y.dot(to);
    if cosine > 1.0 - 2.0 * f32::EPSILON {
        return Quat::IDENTITY;
    }
    let halfway = Vec3::Y.cross(to).extend(1.0 + cosine);
    Quat::from_vec4(halfway / dot(halfway, halfway).sqrt())
}

/// The quaternion product `a * b`: the rotation `b`, and then `a`.
pub(crate) fn mul_quat(a: Quat, b: Quat) -> Quat {
    Quat::from_xyzw(
        (a.w * b.x + a.x * b.w) + (a.y * b.z - a.z * b.y),
        (a.w * b.y - a.x * b.z) + (a.y * b.w + a.z * b.x),
        (a.w * b.z + a.x * b.y) + (a.z * b.w - a.y * b.x),
        (a.w * b.w - a.x * b.x) + (-a.y * b.y - a.z * b.z),
    )
}

/// A uniform random index below `count`, from a derived seed. Casting the seed to `usize` first
/// would drop half of its bits on a 32-bit target.
pub(crate) fn index(Seed(hash): Seed, count: usize) -> usize {
    (hash % count as u64) as usize
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[test]
    fn a_dot_product_adds_alternate_lanes_first() {
        // NEON's order gives 0, and left to right gives 1.
        assert_eq!(dot(Vec4::new(1e8, 1.0, -1e8, 1.0), Vec4::ONE), 2.0);
    }

    #[test]
    fn an_index_depends_on_the_high_bits_of_its_seed() {
        assert_eq!(index(Seed(1 << 32), 5), 1);
    }

    /// No test on 64 bits could see the difference, and Clippy cannot refuse only this cast.
    #[test]
    fn the_generator_casts_no_seed_to_usize() {
        let cast = [".0", "as", "usize"].join(" ");
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut paths =
            Vec::from(["noise", "world", "mesh", "art", "export"].map(|name| source.join(name)));
        while let Some(path) = paths.pop() {
            if path.is_dir() {
                paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let has_cast = std::fs::read_to_string(&path).unwrap().contains(&cast);
                assert!(!has_cast, "{} has `{cast}`; use `portable::index`", path.display());
            }
        }
    }

    #[test]
    #[cfg(target_arch = "x86_64")]
    #[allow(clippy::disallowed_methods, reason = "they are what is compared with")]
    fn each_function_matches_glam_bit_for_bit_on_x86() {
        let assert_same = |ours: Vec4, glams: Vec4| {
            assert_eq!(ours.to_array().map(f32::to_bits), glams.to_array().map(f32::to_bits));
        };
        // Zeros of both signs are common, as most objects stand upright.
        let number = |seed: Seed| [0.0, -0.0, seed.between(-1.0, 1.0)][index(seed, 8).min(2)];
        let vector = |seed: Seed| Vec4::from([0, 1, 2, 3].map(|lane| number(seed.with(lane))));
        for seed in (0..10_000).map(Seed) {
            let [a, b] = [0, 1].map(|which| vector(seed.with(which)));
            assert_eq!(dot(a, b).to_bits(), a.dot(b).to_bits());
            assert_same(normalize_or(a, Vec4::X), a.normalize_or(Vec4::X));
            assert_same(lerp(a, b, 0.3), a.lerp(b, 0.3));
            assert_same(min(a, b), a.min(b));
            let up = a.truncate().with_y(0.5).normalize();
            assert_same(rotation_from_up(up).into(), Quat::from_rotation_arc(Vec3::Y, up).into());
            let [a, b] = [a, b].map(Quat::from_vec4);
            assert_same(mul_quat(a, b).into(), (a * b).into());
        }
    }
}
