//! The tools that shape the land, their settings, and the edit that each makes.

use std::ops::RangeInclusive;

use bevy::math::DVec3;

use crate::recipe::{
    Texture,
    edits::{EditKind, LandmarkType, MAX_BRUSH_RADIUS},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tool {
    Raise,
    Lower,
    Smooth,
    Flatten,
    Roughen,
    Erode,
    Restore,
    Paint,
    Plant,
    Clear,
    Mountain,
    Lake,
    Village,
    Landmark,
    Heightmap,
    Road,
    River,
    Tunnel,
}

/// One of a tool's sliders.
#[derive(Clone)]
pub(super) struct Dial {
    pub name: &'static str,
    pub value: f32,
    pub range: RangeInclusive<f32>,
    pub unit: &'static str,
}

/// What the tools are set to, beside their dials.
pub(super) struct Choices {
    pub texture: Texture,
    pub plant: String,
    pub landmark: LandmarkType,
    /// For a village or a landmark. If empty, one is made up.
    pub name: String,
    pub file: String,
}

impl Default for Choices {
    fn default() -> Self {
        let [plant, name, file] = ["oak", "", ""].map(String::from);
        Self { texture: Texture::Sand, plant, landmark: LandmarkType::Tower, name, file }
    }
}

impl Tool {
    /// Every tool under its heading, in the order of their declaration.
    pub const GROUPS: [(&str, &[Self]); 4] = {
        use Tool::*;
        [
            ("Sculpt", &[Raise, Lower, Smooth, Flatten, Roughen, Erode, Restore]),
            ("Cover", &[Paint, Plant, Clear]),
            ("Place", &[Mountain, Lake, Village, Landmark, Heightmap]),
            ("Draw", &[Road, River, Tunnel]),
        ]
    };

    pub fn is_line(self) -> bool {
        matches!(self, Self::Road | Self::River | Self::Tunnel)
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Raise => "Click or drag on the land to raise it. Each stroke adds to the last.",
            Self::Lower => {
                "Click or drag on the land to lower it. The sea floods what falls below it."
            }
            Self::Smooth => "Drag over the land to even out whatever is smaller than the brush.",
            Self::Flatten => "Drag to level the land to the height at which you press.",
            Self::Roughen => "Drag to break the land into humps and hollows.",
            Self::Erode => "Drag over a slope to cut the gullies that rain would.",
            Self::Restore => "Drag to bring back the land as it was before any edit.",
            Self::Paint => "Drag to cover the ground with a texture.",
            Self::Plant => "Drag to plant. It keeps off water, roads and cliffs.",
            Self::Clear => "Drag to clear trees, bushes and stones.",
            Self::Mountain => "Click to raise a mountain.",
            Self::Lake => "Click to make a lake. It finds its own level.",
            Self::Village => "Click to found a village. Steep ground is evened out for it.",
            Self::Landmark => "Click to build a landmark.",
            Self::Heightmap => "Name a file of heights, and click to add it to the land.",
            Self::Road => "Click each point that the road passes. It bridges any water.",
            Self::River => "Click each point that the river passes. It runs from the higher end.",
            Self::Tunnel => {
                "Click where the tunnel goes in, and where it comes out. It dips to stay covered."
            }
        }
    }

    /// Its sliders as they start out. The first is its size, if it has any.
    pub fn dials(self) -> Vec<Dial> {
        let metres = |name, value, range| Dial { name, value, range, unit: " m" };
        let radius = |value| metres("Radius", value, 2.0..=MAX_BRUSH_RADIUS);
        let strength = |value| Dial { name: "Strength", value, range: 0.05..=1.0, unit: "" };
        match self {
            Self::Raise => vec![radius(30.0), metres("Height", 15.0, 0.2..=500.0)],
            Self::Lower => vec![radius(30.0), metres("Depth", 15.0, 0.2..=500.0)],
            Self::Roughen => vec![radius(20.0), metres("Height", 1.5, 0.2..=100.0)],
            Self::Smooth | Self::Plant => vec![radius(20.0), strength(0.8)],
            Self::Erode => vec![radius(50.0), strength(0.8)],
            Self::Flatten | Self::Restore | Self::Clear => vec![radius(20.0)],
            Self::Paint => vec![radius(6.0)],
            Self::Mountain => {
                vec![metres("Radius", 900.0, 50.0..=8000.0), metres("Height", 420.0, 10.0..=5000.0)]
            }
            Self::Lake => vec![metres("Radius", 45.0, 5.0..=2000.0)],
            Self::Heightmap => vec![
                metres("Half width", 500.0, 10.0..=20_000.0),
                metres("Height", 200.0, 1.0..=5000.0),
            ],
            Self::River => vec![metres("Width", 8.0, 2.0..=200.0)],
            Self::Tunnel => vec![metres("Width", 6.0, 4.0..=24.0)],
            Self::Village | Self::Landmark | Self::Road => Vec::new(),
        }
    }

    /// The radius of its cursor, in metres.
    pub fn cursor_radius(self, dials: &[Dial]) -> f32 {
        match self {
            Self::Village => 90.0,
            Self::Landmark => 12.0,
            Self::Road => 2.5,
            Self::River | Self::Tunnel => 0.5 * dials[0].value,
            _ => dials[0].value,
        }
    }

    /// The edit that it makes at a point on the ground. A line has only that one point so far.
    pub fn edit_at(self, point: DVec3, dials: &[Dial], choices: &Choices) -> EditKind {
        let dial = |index: usize| dials.get(index).map_or(0.0, |dial| dial.value);
        let (size, amount) = (dial(0), dial(1));
        let at = (point.x, point.z);
        let (stroke, through) = (Vec::new(), vec![at]);
        let name = choices.name.trim().into();
        match self {
            Self::Raise => EditKind::Raise { at, radius: size, height: amount, stroke },
            Self::Lower => EditKind::Raise { at, radius: size, height: -amount, stroke },
            Self::Smooth => EditKind::Smooth { at, radius: size, strength: amount, stroke },
            Self::Flatten => EditKind::Flatten { at, radius: size, level: point.y as f32, stroke },
            Self::Roughen => EditKind::Roughen { at, radius: size, height: amount, stroke },
            Self::Erode => EditKind::Erode { at, radius: size, strength: amount, stroke },
            Self::Restore => EditKind::Restore { at, radius: size, stroke },
            Self::Paint => EditKind::Paint { at, radius: size, texture: choices.texture, stroke },
            Self::Plant => EditKind::Plant {
                at,
                radius: size,
                plant: choices.plant.clone(),
                strength: amount,
                stroke,
            },
            Self::Clear => EditKind::Clear { at, radius: size, stroke },
            Self::Mountain => EditKind::Mountain { at, radius: size, height: amount },
            Self::Lake => EditKind::Lake { at, radius: size },
            Self::Village => EditKind::Village { at, name },
            Self::Landmark => EditKind::Landmark { at, kind: choices.landmark, name },
            Self::Heightmap => {
                // Absolute, so that it is found wherever the recipe is saved.
                let path = std::path::absolute(choices.file.trim()).unwrap_or_default();
                EditKind::Heightmap {
                    at,
                    file: path.to_string_lossy().into(),
                    radius: size,
                    height: amount,
                }
            }
            Self::Road => EditKind::Road { through },
            Self::River => EditKind::River { through, width: size },
            Self::Tunnel => EditKind::Tunnel { through, width: size },
        }
    }

    /// Whether an edit is a line of this tool's.
    pub fn draws(self, kind: &EditKind) -> bool {
        matches!(
            (self, kind),
            (Self::Road, EditKind::Road { .. })
                | (Self::River, EditKind::River { .. })
                | (Self::Tunnel, EditKind::Tunnel { .. })
        )
    }
}
