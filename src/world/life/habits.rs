//! How each kind of animal gets about, and how shy it is.

use crate::recipe::{Animal, AnimalRule, Span};

/// The furthest that any animal can be made out, in metres.
pub(crate) const MAX_SIGHT: f32 = 290.0;

/// Lengths are in metres, and speeds in metres a second.
#[derive(Clone, Copy)]
pub(super) struct Habits {
    pub medium: Medium,
    /// Its easy pace, and that at which it flees.
    pub speeds: [f32; 2],
    /// It flees from a visitor who is nearer than this.
    pub flight_distance: f32,
    /// How far it goes from its home.
    pub range: f32,
    /// About the distance between neighbours.
    pub spacing: f32,
    /// Half its length.
    pub radius: f32,
    /// The steepest ground that it walks on, as rise over run.
    pub steepest: f32,
    /// How far away it can be made out.
    pub sight: f32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    Ground,
    Surface,
    Underwater,
    /// It flies between things, this high over the ground.
    LowAir(Span),
    /// It circles, this high over everything.
    HighAir(Span),
}

impl Habits {
    pub fn of(rule: &AnimalRule) -> Self {
        let habits = |medium, speeds, flight_distance, range, spacing, radius, sight| Self {
            medium,
            speeds,
            flight_distance,
            range,
            spacing,
            radius,
            steepest: if rule.animal == Animal::Goat { 1.1 } else { 0.62 },
            sight,
        };
        let low = |least, most| Medium::LowAir(Span(least, most));
        let high = |least, most| Medium::HighAir(Span(least, most));
        let usual = match rule.animal {
            Animal::Deer => habits(Medium::Ground, [0.9, 8.0], 20.0, 56.0, 4.0, 0.8, 260.0),
            Animal::Hare => habits(Medium::Ground, [0.8, 7.0], 7.0, 36.0, 3.0, 0.3, 90.0),
            Animal::Sheep => habits(Medium::Ground, [0.6, 3.2], 6.0, 40.0, 2.4, 0.6, 260.0),
            Animal::Cattle => habits(Medium::Ground, [0.6, 1.6], 3.2, 40.0, 5.0, 1.2, 290.0),
            Animal::Horse => habits(Medium::Ground, [1.1, 8.0], 9.0, 56.0, 5.0, 1.2, 290.0),
            Animal::Goat => habits(Medium::Ground, [0.6, 3.6], 13.0, 44.0, 3.5, 0.6, 220.0),
            Animal::Camel => habits(Medium::Ground, [1.0, 4.0], 7.0, 56.0, 6.0, 1.4, 290.0),
            Animal::Reindeer => habits(Medium::Ground, [0.9, 5.5], 16.0, 56.0, 3.6, 0.9, 270.0),
            // A few flit near the ground, and only a flock wheels over the trees.
            Animal::Starling if rule.group.1 < 10.0 => {
                habits(low(1.8, 6.0), [4.5, 7.0], 4.0, 22.0, 2.0, 0.1, 62.0)
            }
            Animal::Starling => habits(high(5.0, 22.0), [9.0; 2], 0.0, 48.0, 1.6, 0.1, 200.0),
            Animal::Eagle => habits(high(18.0, 55.0), [8.0; 2], 0.0, 44.0, 20.0, 0.5, 290.0),
            Animal::Gull => habits(high(4.0, 22.0), [6.5; 2], 0.0, 34.0, 8.0, 0.3, 240.0),
            Animal::Duck => habits(Medium::Surface, [0.3, 1.1], 7.0, 22.0, 1.3, 0.25, 120.0),
            Animal::Fish => habits(Medium::Underwater, [0.35, 1.8], 3.0, 12.0, 0.6, 0.2, 32.0),
            Animal::Butterfly => habits(low(0.6, 1.7), [0.9, 1.6], 0.8, 9.0, 2.0, 0.05, 28.0),
            Animal::Firefly => habits(low(0.5, 2.2), [0.3, 0.3], 0.0, 13.0, 3.5, 0.02, 55.0),
            Animal::Bat => habits(low(3.0, 7.5), [5.0, 5.0], 0.0, 26.0, 5.0, 0.15, 70.0),
        };
        Self {
            radius: usual.radius * rule.scale,
            spacing: usual.spacing * rule.scale.max(1.0),
            sight: (usual.sight * rule.scale).min(MAX_SIGHT),
            ..usual
        }
    }
}
