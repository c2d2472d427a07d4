//! Stone bridges: a cross-section swept along the deck, over one arch or several.

use std::f32::consts::PI;

use glam::{DVec3, Vec3, vec2};

use super::{BuildingMeshes, parts::SHEET};
use crate::{
    art::{ModelMesh, Vertex, model_mesh::VertexMaterial, textures::models::ModelTexture},
    world::site::Bridge,
};

/// In metres: the solid length at each end, about the widest arch, and half the width of a pier.
const ABUTMENT: f32 = 5.5;
const ARCH: f32 = 12.0;
const PIER: f32 = 0.8;
/// The height and thickness of a parapet, in metres.
const PARAPET: (f32, f32) = (0.85, 0.42);
/// The deck lies this far over the bed of the road, in metres, so that it shows where they overlap.
const LIFT: f32 = 0.04;

/// One cut across the bridge.
#[derive(Clone, Copy)]
struct Station {
    along: f32,
    /// On the middle of the deck.
    middle: Vec3,
    side: Vec3,
    /// The height of the underside, if it is over an arch.
    soffit: Option<f32>,
}

pub(super) fn build(built: &mut BuildingMeshes, plan: &Bridge, origin: DVec3) {
    let deck: Vec<_> =
        plan.deck.iter().map(|&point| (point - origin).as_vec3() + Vec3::Y * LIFT).collect();
    let stations = stations(&deck, plan.water_level);
    let (inner, outer) = (plan.half_width, plan.half_width + PARAPET.1);
    let stone =
        |shade: f32| VertexMaterial::shaded(ModelTexture::Masonry, plan.stone.linear() * shade);
    let below =
        |station: &Station| station.soffit.unwrap_or(plan.water_level - 6.0) - station.middle.y;
    let top = |_: &Station| PARAPET.0;
    let level = |_: &Station| 0.0;

    sweep(&mut built.body, &stations, stone(0.9), [(-inner, &level), (inner, &level)]);
    sweep(&mut built.body, &stations, stone(0.6), [(outer, &below), (-outer, &below)]);
    for side in [-1.0, 1.0] {
        // Mirroring would turn a face inside out.
        let mut half =
            |shape: fn(&mut BuildingMeshes) -> &mut ModelMesh, shade, mut edges: [Edge; 2]| {
                edges.iter_mut().for_each(|edge| edge.0 *= side);
                edges.rotate_left(usize::from(side < 0.0));
                sweep(shape(built), &stations, stone(shade), edges);
            };
        half(|built| &mut built.body, 1.0, [(inner, &level), (inner, &top)]);
        half(|built| &mut built.body, 1.25, [(inner, &top), (outer, &top)]);
        half(|built| &mut built.body, 1.0, [(outer, &top), (outer, &below)]);
        // A course stands out at the level of the deck, and a ring of paler stones around each arch.
        let ring = |station: &Station| below(station) + 0.42 * f32::from(station.soffit.is_some());
        half(|built| &mut built.trim, 1.45, [(outer + 0.04, &ring), (outer + 0.04, &below)]);
        half(|built| &mut built.trim, 1.3, [(outer, &|_| 0.2), (outer + 0.1, &|_| 0.12)]);
        half(|built| &mut built.trim, 1.1, [(outer + 0.1, &|_| 0.12), (outer + 0.1, &|_| 0.0)]);
        for end in [stations[0], stations[stations.len() - 1]] {
            let foot = end.middle + end.side * side * inner.midpoint(outer);
            let turn = glam::Quat::from_rotation_arc(Vec3::X, end.side);
            built.body.placed(glam::Affine3A::from_rotation_translation(turn, foot), |post| {
                post.block(
                    Vec3::new(-0.33, -3.0, -0.33),
                    Vec3::new(0.33, PARAPET.0 + 0.3, 0.33),
                    stone(1.15),
                );
            });
        }
    }

    for pair in stations.windows(2).filter(|pair| pair[1].along - pair[0].along > 0.01) {
        let hull = |across: [f32; 2], heights: [&dyn Fn(&Station) -> f32; 2]| {
            let corners = pair.iter().flat_map(|station| {
                across
                    .into_iter()
                    .flat_map(move |x| heights.map(|height| station.point(x, height(station))))
            });
            corners.collect()
        };
        built.hulls.push(hull([-outer, outer], [&below, &level]));
        built
            .hulls
            .extend([[-outer, -inner], [inner, outer]].map(|across| hull(across, [&level, &top])));
    }
}

impl Station {
    fn point(&self, across: f32, up: f32) -> Vec3 {
        self.middle + self.side * across + Vec3::Y * up
    }
}

/// How far across the bridge an edge runs, and how far above the deck.
type Edge<'a> = (f32, &'a dyn Fn(&Station) -> f32);

/// Adds the surface between two edges. It faces up if the second is to the right of the first.
fn sweep(shape: &mut ModelMesh, stations: &[Station], skin: VertexMaterial, edges: [Edge; 2]) {
    let point =
        |edge: usize, at: usize| stations[at].point(edges[edge].0, edges[edge].1(&stations[at]));
    let is_upright = edges[0].0 == edges[1].0;
    shape.grid(1, stations.len() - 1, |edge, at| {
        let (station, position) = (stations[at], point(edge, at));
        let onward =
            point(edge, (at + 1).min(stations.len() - 1)) - point(edge, at.saturating_sub(1));
        let onward = if is_upright { Vec3::Y.cross(station.side) } else { onward };
        let across = point(1, at) - point(0, at);
        let uv = if is_upright {
            vec2(station.along, -position.y)
        } else {
            vec2(edges[edge].0, station.along)
        };
        let normal = across.cross(onward).normalize_or(station.side * edges[0].0.signum());
        Vertex { position, normal, uv: uv / SHEET, skin, openness: 1.0 + 0.5 * normal.y.min(0.0) }
    });
}

fn stations(deck: &[Vec3], water_level: f32) -> Vec<Station> {
    const STEPS_PER_ARCH: i32 = 14;
    let (last, step) = (deck.len() - 1, deck[0].distance(deck[1]));
    let side_at = |at: usize| {
        (deck[(at + 1).min(last)] - deck[at.saturating_sub(1)]).cross(Vec3::Y).normalize()
    };
    let solid = |along: f32| {
        let at = ((along / step) as usize).min(last - 1);
        let share = along / step - at as f32;
        let side = side_at(at).lerp(side_at(at + 1), share).normalize();
        Station { along, middle: deck[at].lerp(deck[at + 1], share), side, soffit: None }
    };
    let length = step * last as f32;
    let arches = ((length - 2.0 * ABUTMENT) / ARCH).round().max(1.0);
    let bay = (length - 2.0 * (ABUTMENT - PIER)) / arches;
    let mut stations = vec![solid(0.0), solid(step)];
    for arch in 0..arches as i32 {
        let (middle, half) = (ABUTMENT - PIER + bay * (arch as f32 + 0.5), 0.5 * bay - PIER);
        let (spring, crown) = (water_level - 0.4, solid(middle).middle.y - 0.45);
        stations.push(solid(middle - half));
        stations.extend((0..=STEPS_PER_ARCH).map(|step| {
            let (up, across) = (PI * step as f32 / STEPS_PER_ARCH as f32).sin_cos();
            let station = solid(middle - half * across);
            // A deep ravine gets tall piers rather than a stretched arch.
            let soffit = crown - (crown - spring).min(half) * (1.0 - up);
            Station { soffit: Some(soffit.min(station.middle.y - 0.45)), ..station }
        }));
        stations.push(solid(middle + half));
    }
    stations.extend([solid(length - step), solid(length)]);
    stations
}
