//! The small shapes that tell kinds of place apart, on the compass and on the maps.

use bevy_egui::egui::{self, Color32, Painter, Pos2, Shape, vec2};

use crate::world::errands::is_settlement;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Icon {
    Town,
    House,
    Peak,
    Waterfall,
    Cave,
    Landmark,
    /// The player's own.
    Marker,
    /// Where the errand leads.
    Errand,
}

impl Icon {
    /// That of a kind of [`Place`](crate::Place).
    pub fn of(kind: &str) -> Self {
        match kind {
            "town" => Self::Town,
            "peak" => Self::Peak,
            "waterfall" => Self::Waterfall,
            "cave" => Self::Cave,
            _ if is_settlement(kind) => Self::House,
            _ => Self::Landmark,
        }
    }

    /// Its outline, in points. Every corner can be seen from the middle.
    fn outline(self) -> &'static [(f32, f32)] {
        match self {
            Self::Town => &[
                (0.0, -9.0),
                (2.5, -3.0),
                (7.0, -1.0),
                (7.0, 5.0),
                (-7.0, 5.0),
                (-7.0, -1.0),
                (-2.5, -3.0),
            ],
            Self::House => &[
                (0.0, -5.5),
                (5.5, -0.5),
                (4.0, -0.5),
                (4.0, 4.5),
                (-4.0, 4.5),
                (-4.0, -0.5),
                (-5.5, -0.5),
            ],
            Self::Peak => &[(-1.0, -6.0), (2.0, -1.0), (3.5, -2.5), (7.0, 4.5), (-7.0, 4.5)],
            Self::Waterfall => {
                &[(0.0, -6.5), (3.8, 0.5), (3.3, 3.5), (0.0, 5.0), (-3.3, 3.5), (-3.8, 0.5)]
            }
            Self::Cave => {
                &[(-2.5, -4.5), (2.5, -4.5), (5.5, -1.0), (6.0, 4.5), (-6.0, 4.5), (-5.5, -1.0)]
            }
            Self::Landmark => &[(0.0, -5.0), (3.8, 0.0), (0.0, 5.0), (-3.8, 0.0)],
            Self::Marker => &[(-3.0, -7.0), (3.0, -7.0), (5.0, -3.0), (0.0, 7.0), (-5.0, -3.0)],
            Self::Errand => &[
                (0.0, -8.5),
                (2.3, -3.0),
                (8.0, -2.6),
                (3.7, 1.3),
                (5.0, 7.0),
                (0.0, 3.9),
                (-5.0, 7.0),
                (-3.7, 1.3),
                (-8.0, -2.6),
                (-2.3, -3.0),
            ],
        }
    }

    /// Draws it in `colour`, unless it has one of its own.
    pub fn draw(self, painter: &Painter, centre: Pos2, colour: Color32, opacity: f32) {
        let colour = match self {
            Self::Marker => Color32::from_rgb(255, 110, 90),
            Self::Errand => Color32::from_rgb(255, 225, 70),
            _ => colour,
        };
        let ink = Color32::from_gray(20).gamma_multiply(opacity);
        let corners: Vec<_> = self.outline().iter().map(|&(x, y)| centre + vec2(x, y)).collect();
        let mut fan = egui::Mesh::default();
        for &point in std::iter::once(&centre).chain(&corners) {
            fan.colored_vertex(point, colour.gamma_multiply(opacity));
        }
        let count = corners.len() as u32;
        (1..=count).for_each(|corner| fan.add_triangle(0, corner, corner % count + 1));
        painter.add(fan);
        painter.add(Shape::closed_line(corners, (1.0, ink)));
        if self == Self::Cave {
            painter.circle_filled(centre + vec2(0.0, 1.7), 2.8, ink);
        }
    }
}
