//! Gives a settlement by open water its quay, and a street down to it.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::builder::Builder;
use crate::world::locations::{Form, Strip, Structure, at_height, road::POINT_SPACING};

/// How far the deck stands above the water, and how wide the wharf is, in metres.
const DECK_HEIGHT: f32 = 1.4;
const WHARF_WIDTH: f32 = 13.0;
/// How far the jetty runs out over the water, and the most that it runs over land first, in metres.
const JETTY_LENGTH: f32 = 24.0;
const MAX_FORESHORE: f32 = 34.0;
/// The directions that are tried.
const DIRECTIONS: usize = 32;

/// A straight way from the centre to open water.
struct Approach {
    direction: Vec2,
    /// The distances at which the quay starts, and at which the water does, in metres.
    to_quay: f32,
    to_water: f32,
    level: f32,
}

impl Builder<'_> {
    /// Adds a quay where the water is nearest, unless the shore is all cliff.
    pub fn add_harbour(&mut self) {
        let directions = (0..DIRECTIONS)
            .map(|step| Vec2::from(libm::sincosf(TAU * step as f32 / DIRECTIONS as f32)));
        let approaches = directions.filter_map(|direction| self.approach(direction));
        let Some(Approach { direction, to_quay, to_water, level }) =
            approaches.min_by(|a, b| a.to_water.total_cmp(&b.to_water))
        else {
            return;
        };
        let centre = self.location.position;
        let deck = level + DECK_HEIGHT;
        let at = |distance: f32, height| {
            at_height(centre.xz() + (direction * distance).as_dvec2(), height)
        };
        let square = self.rank.square_radius().min(to_quay - POINT_SPACING);
        let steps = (to_quay / POINT_SPACING).ceil();
        let street = (0..=steps as usize).map(|step| {
            let distance = to_quay * step as f32 / steps;
            let descent = ((distance - square) / (to_quay - square)).max(0.0);
            at(distance, centre.y as f32 + (deck - centre.y as f32) * descent)
        });
        let street: Vec<_> = street.collect();
        self.entrances.extend(street.last());
        self.plan_street(street);
        let yard = Strip::disc(at(to_quay + 2.0, deck - 0.05), 5.0).levelled().cleared(9.0);
        self.location.lay(self.paved(yard));

        let length = to_water - to_quay + JETTY_LENGTH;
        let size = Vec3::new(WHARF_WIDTH, DECK_HEIGHT, length);
        let quay = Structure::new(Form::Quay, at(to_quay + 0.5 * length, deck), size);
        self.location.build(quay.facing(direction).coloured(self.biome.landmarks.stone));
    }

    fn approach(&self, direction: Vec2) -> Option<Approach> {
        /// As rise over run.
        const MAX_GRADE: f32 = 0.3;
        let centre = self.location.position;
        let water_at = |distance: f32| {
            let position = centre.xz() + (direction * distance).as_dvec2();
            let is_sampled = self.area.grid.bounds().contains(position);
            is_sampled.then(|| self.area.land.water[self.area.cell_index(position)])
        };
        let distances = || (3..).map(|step| step as f32 * POINT_SPACING);
        let (to_water, level) = distances()
            .map_while(|distance| Some((distance, water_at(distance)?)))
            .find_map(|(distance, water)| Some((distance, water.surface()?)))?;
        let is_open = water_at(to_water + JETTY_LENGTH + 6.0)?.depth > 0.2;
        let is_low = |&distance: &f32| {
            self.area.height_at(centre.xz() + (direction * distance).as_dvec2())
                < level + DECK_HEIGHT
        };
        let shore = distances()
            .take_while(|&distance| distance < to_water)
            .find(is_low)
            .unwrap_or(to_water);
        let to_quay = shore.clamp(to_water - MAX_FORESHORE, to_water - 6.0);
        let run = to_quay - self.rank.square_radius();
        let descent = (centre.y as f32 - level - DECK_HEIGHT).abs();
        (is_open && run > 0.0 && descent < MAX_GRADE * run).then_some(Approach {
            direction,
            to_quay,
            to_water,
            level,
        })
    }
}
