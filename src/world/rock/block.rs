//! A block: one piece of a bed of rock, bounded by joints.

use glam::{DVec2, Vec2, Vec3};

use crate::noise::Seed;

/// The corners of a block's outline.
pub(crate) const CORNERS: usize = 7;

/// A convex slab with a worn upper edge. Lengths are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Block {
    /// Along X and Z, in world space.
    pub centre: DVec2,
    /// The heights of its underside and its top, at its centre.
    pub bottom: f32,
    pub top: f32,
    /// Its corners from its centre, turning from X toward Z.
    pub outline: [Vec2; CORNERS],
    /// How far its bed rises in a metre along X and Z.
    pub dip: Vec2,
    pub biome: usize,
    pub seed: Seed,
}

impl Block {
    /// An outline that is about a rectangle with broken corners. It reaches `half_size` along and across
    /// the unit vector `strike`.
    pub fn outline(seed: Seed, strike: Vec2, half_size: Vec2) -> [Vec2; CORNERS] {
        /// Round the unit square.
        const SHAPE: [Vec2; CORNERS] = [
            Vec2::new(1.0, -0.6),
            Vec2::new(0.95, 0.75),
            Vec2::new(0.15, 1.1),
            Vec2::new(-0.8, 0.9),
            Vec2::new(-1.1, 0.1),
            Vec2::new(-0.85, -0.9),
            Vec2::new(0.5, -1.05),
        ];
        let strike = if seed.unit() < 0.5 { strike } else { -strike };
        std::array::from_fn(|corner| {
            strike.rotate((SHAPE[corner] + 0.19 * seed.with(corner as i64).jitter()) * half_size)
        })
    }

    /// How far it reaches from its centre, in plan view.
    pub fn radius(&self) -> f32 {
        self.outline.iter().fold(0.0, |radius, corner| corner.length().max(radius))
    }

    /// Whether a position is within its outline, or less than about `margin` outside it.
    pub fn covers(&self, position: DVec2, margin: f32) -> bool {
        let offset = (position - self.centre).as_vec2();
        (0..CORNERS).all(|corner| {
            let from = self.outline[corner];
            let side = self.outline[(corner + 1) % CORNERS] - from;
            side.perp_dot(offset - from) >= -margin * side.length()
        })
    }

    /// The height of its top over a position.
    pub fn top_at(&self, position: DVec2) -> f32 {
        self.top + self.dip.dot((position - self.centre).as_vec2())
    }

    /// The corners of its underside, of its shoulder and of its top, from its centre at sea level.
    pub fn rings(&self) -> [[Vec3; CORNERS]; 3] {
        let thickness = self.top - self.bottom;
        let narrowest =
            self.outline.iter().fold(f32::MAX, |least, corner| corner.length().min(least));
        let wear = (0.2 * thickness).min(0.4 * narrowest);
        let undercut = self.seed.named("undercut").between(0.9, 1.12);
        let wear_seed = self.seed.named("wear");
        let ring = |index: usize| {
            std::array::from_fn(|corner| {
                let seed = wear_seed.with(corner as i64);
                let outline = self.outline[corner];
                let [first, second] = [0, 1].map(|draw| seed.with(draw).unit());
                let (place, height) = match index {
                    0 => (
                        outline * undercut * (1.05 - 0.16 * first),
                        self.bottom + 0.15 * thickness * second * second,
                    ),
                    1 => (outline, self.top - wear * seed.between(0.5, 1.8)),
                    _ => {
                        let inset = outline.normalize() * wear * seed.between(0.3, 1.5);
                        (outline - inset, self.top - 0.45 * wear * first)
                    }
                };
                Vec3::new(place.x, height + self.dip.dot(place), place.y)
            })
        };
        [0, 1, 2].map(ring)
    }
}
