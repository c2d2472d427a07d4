//! Models of stone bridges: a cross-section swept along the deck, over one arch or several.

use std::f32::consts::PI;

use glam::{Affine3A, DVec3, Quat, Vec3, vec2, vec3};

use super::{BuildingMeshes, primitives::TEXTURE_WIDTH};
use crate::{
    art::{ModelMesh, Vertex, model_mesh::VertexMaterial, textures::models::ModelTexture},
    world::locations::Bridge,
};

// All lengths are in metres.

/// The solid length at each end.
const ABUTMENT_LENGTH: f32 = 5.5;
/// About the span of an arch. A bridge has the whole number of them that fits best.
const ARCH_SPAN: f32 = 12.0;
const PIER_HALF_WIDTH: f32 = 0.8;
/// How far piers and abutments reach below the water's surface.
const PIER_DEPTH: f32 = 6.0;
/// The least thickness of the deck, over the crown of an arch.
const DECK_THICKNESS: f32 = 0.45;
const PARAPET_HEIGHT: f32 = 0.85;
const PARAPET_THICKNESS: f32 = 0.42;
/// The deck lies this far over the bed of the road, so that it shows where they overlap.
const DECK_OFFSET: f32 = 0.04;

/// One cut across the bridge.
#[derive(Clone, Copy)]
struct CrossSection {
    /// The distance from the start of the bridge.
    along: f32,
    /// The middle of the deck.
    centre: Vec3,
    /// A level unit vector across the deck.
    right: Vec3,
    /// The height of the underside, if it is over an arch.
    arch_height: Option<f32>,
}

impl CrossSection {
    /// The point that is `across` to the right of the deck's middle, and `up` above it.
    fn point(&self, across: f32, up: f32) -> Vec3 {
        self.centre + self.right * across + Vec3::Y * up
    }
}

/// A height above the deck, which may vary along the bridge.
type HeightProfile<'a> = &'a dyn Fn(&CrossSection) -> f32;
/// A line along the bridge: how far it is to the right of the middle, and its height.
type StripEdge<'a> = (f32, HeightProfile<'a>);

/// Adds a bridge's meshes and collision hulls, measured from `origin`.
pub(super) fn add_bridge(meshes: &mut BuildingMeshes, plan: &Bridge, origin: DVec3) {
    let deck_points: Vec<_> =
        plan.deck.iter().map(|&point| (point - origin).as_vec3() + Vec3::Y * DECK_OFFSET).collect();
    let sections = cross_sections(&deck_points, plan.water_level);
    let stone = |brightness: f32| {
        VertexMaterial::from_linear(ModelTexture::Masonry, plan.stone.linear() * brightness)
    };
    // How far the faces of a parapet are from the middle.
    let inner = plan.half_width;
    let outer = plan.half_width + PARAPET_THICKNESS;
    // Heights above the deck.
    let deck = |_: &CrossSection| 0.0;
    let parapet = |_: &CrossSection| PARAPET_HEIGHT;
    let underside = |section: &CrossSection| {
        section.arch_height.unwrap_or(plan.water_level - PIER_DEPTH) - section.centre.y
    };
    let arch_ring = |section: &CrossSection| {
        underside(section) + 0.42 * f32::from(section.arch_height.is_some())
    };

    let BuildingMeshes { body, trim, hulls, .. } = meshes;
    add_strip(body, &sections, stone(0.9), [(-inner, &deck), (inner, &deck)]);
    add_strip(body, &sections, stone(0.6), [(outer, &underside), (-outer, &underside)]);
    for side in [-1.0, 1.0] {
        let add_side_strip = |mesh: &mut ModelMesh, brightness, edges: [StripEdge; 2]| {
            let mut edges = edges.map(|(across, height)| (across * side, height));
            // Mirroring alone would turn the face inside out.
            if side < 0.0 {
                edges.reverse();
            }
            add_strip(mesh, &sections, stone(brightness), edges);
        };
        // The parapet's inner face and top, and the outer wall.
        add_side_strip(body, 1.0, [(inner, &deck), (inner, &parapet)]);
        add_side_strip(body, 1.25, [(inner, &parapet), (outer, &parapet)]);
        add_side_strip(body, 1.0, [(outer, &parapet), (outer, &underside)]);
        // A ring of paler stones around each arch, and a ledge at the level of the deck.
        add_side_strip(trim, 1.45, [(outer + 0.04, &arch_ring), (outer + 0.04, &underside)]);
        add_side_strip(trim, 1.3, [(outer, &|_| 0.2), (outer + 0.1, &|_| 0.12)]);
        add_side_strip(trim, 1.1, [(outer + 0.1, &|_| 0.12), (outer + 0.1, &deck)]);
        for end in [sections[0], sections[sections.len() - 1]] {
            let foot = end.centre + end.right * side * inner.midpoint(outer);
            add_end_post(body, foot, end.right, stone(1.15));
        }
    }

    // Between each two sections that are apart, a hull for the deck and one for each parapet.
    for pair in sections.windows(2).filter(|pair| pair[1].along - pair[0].along > 0.01) {
        hulls.push(hull_points(pair, [-outer, outer], [&underside, &deck]));
        hulls.push(hull_points(pair, [-outer, -inner], [&deck, &parapet]));
        hulls.push(hull_points(pair, [inner, outer], [&deck, &parapet]));
    }
}

/// Adds the square post that ends a parapet, turned so that its X axis is `right`.
fn add_end_post(mesh: &mut ModelMesh, foot: Vec3, right: Vec3, material: VertexMaterial) {
    let rotation = Quat::from_rotation_arc(Vec3::X, right);
    mesh.add_transformed(Affine3A::from_rotation_translation(rotation, foot), |post| {
        post.add_box(vec3(-0.33, -3.0, -0.33), vec3(0.33, PARAPET_HEIGHT + 0.3, 0.33), material);
    });
}

/// In each of `sections`, the corners of the rectangle between two offsets across and two heights.
fn hull_points(
    sections: &[CrossSection],
    across: [f32; 2],
    heights: [HeightProfile; 2],
) -> Vec<Vec3> {
    let mut points = Vec::new();
    for section in sections {
        for offset in across {
            points.extend(heights.map(|height| section.point(offset, height(section))));
        }
    }
    points
}

/// Adds the surface between two edges, along the whole bridge. It faces up if the second edge is to
/// the right of the first.
fn add_strip(
    mesh: &mut ModelMesh,
    sections: &[CrossSection],
    material: VertexMaterial,
    edges: [StripEdge; 2],
) {
    let point = |edge: usize, index: usize| {
        let (across, height) = edges[edge];
        sections[index].point(across, height(&sections[index]))
    };
    let offsets = edges.map(|(across, _)| across);
    let is_upright = offsets[0] == offsets[1];
    let last = sections.len() - 1;
    mesh.add_grid(1, last, |edge, index| {
        let section = sections[index];
        let position = point(edge, index);
        let (onward, uv) = if is_upright {
            (Vec3::Y.cross(section.right), vec2(section.along, -position.y))
        } else {
            let onward = point(edge, (index + 1).min(last)) - point(edge, index.saturating_sub(1));
            (onward, vec2(offsets[edge], section.along))
        };
        let across = point(1, index) - point(0, index);
        let normal = across.cross(onward).normalize_or(section.right * offsets[0].signum());
        Vertex::new(position, normal, uv / TEXTURE_WIDTH, material)
            .with_openness(1.0 + 0.5 * normal.y.min(0.0))
    });
}

/// The cross-sections of a bridge from end to end, given evenly spaced points along its deck.
///
/// Each end of an arch has two in one place, one solid and one open, which make the face of the pier.
fn cross_sections(deck: &[Vec3], water_level: f32) -> Vec<CrossSection> {
    const STEPS_PER_ARCH: i32 = 14;
    let last = deck.len() - 1;
    let spacing = deck[0].distance(deck[1]);
    let right_at = |index: usize| {
        (deck[(index + 1).min(last)] - deck[index.saturating_sub(1)]).cross(Vec3::Y).normalize()
    };
    let solid_at = |along: f32| {
        let index = ((along / spacing) as usize).min(last - 1);
        let fraction = along / spacing - index as f32;
        let centre = deck[index].lerp(deck[index + 1], fraction);
        let right = right_at(index).lerp(right_at(index + 1), fraction).normalize();
        CrossSection { along, centre, right, arch_height: None }
    };
    let length = spacing * last as f32;
    let arches = ((length - 2.0 * ABUTMENT_LENGTH) / ARCH_SPAN).round().max(1.0);
    let pier_spacing = (length - 2.0 * (ABUTMENT_LENGTH - PIER_HALF_WIDTH)) / arches;
    let half_span = 0.5 * pier_spacing - PIER_HALF_WIDTH;
    let lowest_arch_foot = water_level - 0.4;

    let mut sections = vec![solid_at(0.0), solid_at(spacing)];
    for arch in 0..arches as i32 {
        let middle = ABUTMENT_LENGTH - PIER_HALF_WIDTH + pier_spacing * (arch as f32 + 0.5);
        let crown = solid_at(middle).centre.y - DECK_THICKNESS;
        // A deep ravine gets tall piers rather than a stretched arch.
        let rise = (crown - lowest_arch_foot).min(half_span);
        sections.push(solid_at(middle - half_span));
        for step in 0..=STEPS_PER_ARCH {
            let (sine, cosine) = (PI * step as f32 / STEPS_PER_ARCH as f32).sin_cos();
            let section = solid_at(middle - half_span * cosine);
            let height = (crown - rise * (1.0 - sine)).min(section.centre.y - DECK_THICKNESS);
            sections.push(CrossSection { arch_height: Some(height), ..section });
        }
        sections.push(solid_at(middle + half_span));
    }
    sections.extend([solid_at(length - spacing), solid_at(length)]);
    sections
}
