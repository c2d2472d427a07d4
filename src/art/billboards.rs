//! Many flat objects in one mesh: tufts nearby, and impostors far away.
//!
//! All four vertices of a card lie at its foot, and `shaders/cards.wgsl` spreads them.

use glam::{DVec2, Vec3};

use super::{
    ModelLibrary,
    textures::{
        models::{ModelTexture, TUFT_SHAPES},
        to_byte,
    },
};
use crate::{
    noise::{Seed, portable},
    recipe::Model,
    world::scatter::Object,
};

pub(crate) struct Billboards {
    /// Measured from the north-west corner of their square.
    pub feet: Vec<Vec3>,
    /// Corner and layer, with size in centimetres; look and a random byte; and two halves that
    /// depend on the kind of card.
    pub packed: Vec<[u32; 3]>,
    /// How far any card can reach from its foot.
    pub reach: f32,
}

impl Billboards {
    pub fn impostors(objects: &[Object], north_west: DVec2, library: &ModelLibrary) -> Self {
        let mut cards = Self::with_room_for(objects.len());
        for (object, variant) in
            objects.iter().filter_map(|object| Some((object, library.variant_of(object)?)))
        {
            let impostor = library.variants[variant].impostor;
            let halves = [impostor.radius, impostor.height].map(|length| (length * 1000.0) as u16);
            cards.push(object, north_west, impostor.first_layer, halves);
            cards.reach = cards.reach.max(object.size * (impostor.radius + impostor.height));
        }
        cards
    }

    pub fn tufts(objects: &[Object], north_west: DVec2) -> Self {
        let mut cards = Self::with_room_for(objects.len());
        for object in objects {
            let (rule, up) = (object.rule, object.rotation * Vec3::Y);
            let is_grass = rule.model == Model::Grass;
            let layer = if is_grass { ModelTexture::Blades } else { ModelTexture::Blooms } as usize;
            // The flowers of one rule have one shape, as a species does.
            let shape = if is_grass { object.seed } else { Seed(object.rule_id.into()) };
            let lean = u16::from_le_bytes([up.x, up.z].map(|part| to_byte(0.5 + 0.5 * part)));
            cards.push(
                object,
                north_west,
                layer + portable::index(shape, TUFT_SHAPES),
                [lean, object.paint as u16],
            );
            // The shader makes some half as large again.
            cards.reach = cards.reach.max(2.6 * object.size);
        }
        cards
    }

    pub fn triangles(&self) -> Vec<[u32; 3]> {
        (0..self.feet.len() as u32)
            .step_by(4)
            .flat_map(|at| [[at, at + 1, at + 3], [at, at + 3, at + 2]])
            .collect()
    }

    fn with_room_for(cards: usize) -> Self {
        let corners = 4 * cards;
        Self { feet: Vec::with_capacity(corners), packed: Vec::with_capacity(corners), reach: 0.0 }
    }

    fn push(&mut self, object: &Object, north_west: DVec2, layer: usize, halves: [u16; 2]) {
        let look = object.look() | u32::from(to_byte(object.seed.unit())) << 24;
        for corner in 0..4 {
            let first = corner | (layer as u32) << 2 | ((object.size * 100.0) as u32) << 16;
            self.feet.push(object.offset_from(north_west));
            self.packed.push([first, look, u32::from(halves[0]) | u32::from(halves[1]) << 16]);
        }
    }
}
