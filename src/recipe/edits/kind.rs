//! Each kind of edit as it is written in a recipe, and the ground that it covers.
//!
//! A brush starts at `at`. Its `stroke` holds the points that it then passes, as offsets from there.

use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

use crate::{noise::Bounds, recipe::Texture};

/// X and Z, in world metres.
pub(crate) type Point = (f64, f64);
type Stroke = Vec<(f32, f32)>;

/// The metres between the points that a line is cut into.
pub(crate) const LINE_SPACING: f64 = 4.0;
/// How many cells of its lattice span the radius of each edit that has one.
const SMOOTH_CELLS: f32 = 3.0;
const ERODE_CELLS: f32 = 16.0;
const MOUNTAIN_CELLS: f32 = 56.0;

/// Lengths are in metres. docs/recipes.md says what each kind does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum EditKind {
    Raise {
        at: Point,
        radius: f32,
        height: f32,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stroke: Stroke,
    },
    Flatten {
        at: Point,
        radius: f32,
        level: f32,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stroke: Stroke,
    },
    Smooth {
        at: Point,
        radius: f32,
        #[serde(default = "full_strength")]
        strength: f32,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stroke: Stroke,
    },
    Roughen {
        at: Point,
        radius: f32,
        height: f32,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stroke: Stroke,
    },
    Erode {
        at: Point,
        radius: f32,
        #[serde(default = "full_strength")]
        strength: f32,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stroke: Stroke,
    },
    Restore {
        at: Point,
        radius: f32,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stroke: Stroke,
    },
    Paint {
        at: Point,
        radius: f32,
        texture: Texture,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stroke: Stroke,
    },
    Plant {
        at: Point,
        radius: f32,
        plant: String,
        #[serde(default = "full_strength")]
        strength: f32,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stroke: Stroke,
    },
    Clear {
        at: Point,
        radius: f32,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stroke: Stroke,
    },
    Mountain {
        at: Point,
        radius: f32,
        height: f32,
    },
    Lake {
        at: Point,
        radius: f32,
    },
    Village {
        at: Point,
        #[serde(default, skip_serializing_if = "String::is_empty")]
        name: String,
    },
    Landmark {
        at: Point,
        #[serde(default)]
        kind: LandmarkType,
        #[serde(default, skip_serializing_if = "String::is_empty")]
        name: String,
    },
    Heightmap {
        at: Point,
        file: String,
        radius: f32,
        height: f32,
    },
    Road {
        through: Vec<Point>,
    },
    River {
        through: Vec<Point>,
        #[serde(default = "usual_river_width")]
        width: f32,
    },
    Tunnel {
        through: Vec<Point>,
        #[serde(default = "usual_tunnel_width")]
        width: f32,
    },
}

/// In the order in which a world plans its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum LandmarkType {
    #[default]
    Tower,
    Circle,
    Ruin,
}

impl LandmarkType {
    pub const ALL: [Self; 3] = [Self::Tower, Self::Circle, Self::Ruin];
}

fn full_strength() -> f32 {
    1.0
}

fn usual_river_width() -> f32 {
    8.0
}

fn usual_tunnel_width() -> f32 {
    6.0
}

/// The pattern of any brush, which binds the fields that they all have.
macro_rules! any_brush {
    ($($field:ident),*) => {
        EditKind::Raise { $($field,)* .. }
            | EditKind::Flatten { $($field,)* .. }
            | EditKind::Smooth { $($field,)* .. }
            | EditKind::Roughen { $($field,)* .. }
            | EditKind::Erode { $($field,)* .. }
            | EditKind::Restore { $($field,)* .. }
            | EditKind::Paint { $($field,)* .. }
            | EditKind::Plant { $($field,)* .. }
            | EditKind::Clear { $($field,)* .. }
    };
}

impl EditKind {
    /// The points that it was made with: a brush's path, a stamp's middle, or those that a line goes through.
    pub fn points(&self) -> Vec<DVec2> {
        match self {
            any_brush!(at, stroke) => {
                let offsets = stroke.iter().map(|&offset| Vec2::from(offset).as_dvec2());
                let offsets = [DVec2::ZERO].into_iter().chain(offsets);
                offsets.map(|offset| DVec2::from(*at) + offset).collect()
            }
            Self::Mountain { at, .. }
            | Self::Lake { at, .. }
            | Self::Village { at, .. }
            | Self::Landmark { at, .. }
            | Self::Heightmap { at, .. } => vec![DVec2::from(*at)],
            Self::Road { through } | Self::River { through, .. } | Self::Tunnel { through, .. } => {
                through.iter().map(|&point| point.into()).collect()
            }
        }
    }

    pub fn radius(&self) -> Option<f32> {
        match self {
            any_brush!(radius)
            | Self::Mountain { radius, .. }
            | Self::Lake { radius, .. }
            | Self::Heightmap { radius, .. } => Some(*radius),
            _ => None,
        }
    }

    /// The points of a line.
    pub fn through(&self) -> Option<&[Point]> {
        match self {
            Self::Road { through } | Self::River { through, .. } | Self::Tunnel { through, .. } => {
                Some(through)
            }
            _ => None,
        }
    }

    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn through_mut(&mut self) -> Option<&mut Vec<Point>> {
        match self {
            Self::Road { through } | Self::River { through, .. } | Self::Tunnel { through, .. } => {
                Some(through)
            }
            _ => None,
        }
    }

    pub fn stroke_mut(&mut self) -> Option<&mut Stroke> {
        match self {
            any_brush!(stroke) => Some(stroke),
            _ => None,
        }
    }

    /// The same brush, put down at another point.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn restarted_at(&self, point: Point) -> Self {
        let mut restarted = self.clone();
        if let any_brush!(at, stroke) = &mut restarted {
            *at = point;
            stroke.clear();
        }
        restarted
    }

    /// Whether the two are one brush with the same settings, whatever their strokes.
    pub fn is_same_brush(&self, other: &Self) -> bool {
        let without_stroke = |kind: &Self| {
            let mut kind = kind.clone();
            kind.stroke_mut()?.clear();
            Some(kind)
        };
        without_stroke(self).is_some_and(|own| Some(own) == without_stroke(other))
    }

    /// For an edit that is worked out on a lattice, the width of its cells and the square that it covers.
    pub fn lattice(&self) -> Option<(f64, Bounds)> {
        /// The cells around its reach, for filters to read.
        const MARGIN: f64 = 4.0;
        let (radius, cells) = match *self {
            Self::Smooth { radius, .. } => (radius, SMOOTH_CELLS),
            Self::Erode { radius, .. } => (radius, ERODE_CELLS),
            Self::Mountain { radius, .. } => (radius, MOUNTAIN_CELLS),
            _ => return None,
        };
        let cell = f64::from((radius / cells).max(1.0));
        let Bounds { min, max } = Bounds::enclosing(self.points());
        let half_width = 0.5 * (max - min).max_element() + f64::from(radius) + MARGIN * cell;
        Some((cell, Bounds::around(min.midpoint(max), half_width)))
    }
}
