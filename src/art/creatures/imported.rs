//! Makes a user's own glTF model into an animal, by giving it the bones of a generated one.

use std::path::Path;

use glam::{Vec3, Vec4};

use super::{CreatureModel, JointedMesh, Rig, quadruped, swimmer, winged};
use crate::{
    art::imported_model::{self, ModelError},
    noise::curve::smoothstep,
};

/// Reads a model, sizes it as `like` is, and has it move as that does. Its pictures are added to `textures`.
pub(super) fn open(
    path: &Path,
    like: &CreatureModel,
    textures: &mut Vec<Vec<Vec4>>,
) -> Result<CreatureModel, ModelError> {
    /// Every vertex takes the colour of the coat, which is white unless the rule gives one.
    const COAT: u8 = 1;
    let mut mesh = imported_model::open(path, textures)?;
    let [(min, max), (own_min, own_max)] = [&like.mesh.mesh, &mesh].map(|mesh| mesh.bounds());
    let is_legged = matches!(like.rig, Rig::Quadruped(_));
    // A walker is matched by its height, and anything else by its length or its span.
    let extent = |size: Vec3| if is_legged { size.y } else { size.max_element() };
    let scale = extent(max - min) / extent(own_max - own_min);
    let anchor = |min: Vec3, max: Vec3| {
        if is_legged { min.midpoint(max).with_y(0.0) } else { min.midpoint(max) }
    };
    for vertex in &mut mesh.vertices {
        vertex.position = (vertex.position - anchor(own_min, own_max)) * scale + anchor(min, max);
        vertex.material.is_tinted = false;
        vertex.openness = 0.75;
    }
    let positions: Vec<_> = mesh.vertices.iter().map(|vertex| vertex.position).collect();
    let rig = match &like.rig {
        Rig::Quadruped(anatomy) => Rig::Quadruped(fitted(anatomy, &positions)),
        other => other.clone(),
    };
    let joints = positions.iter().map(|&position| {
        let (bone, other, weight) = bones_at(&rig, position);
        [bone as u8, other as u8, (255.0 * weight) as u8, COAT]
    });
    Ok(CreatureModel { mesh: JointedMesh { mesh, joints: joints.collect() }, rig })
}

/// An anatomy whose legs stand where a model's lowest vertices are.
fn fitted(anatomy: &quadruped::Anatomy, positions: &[Vec3]) -> quadruped::Anatomy {
    let feet: Vec<_> =
        positions.iter().filter(|position| position.y < 0.25 * anatomy.height).collect();
    let mean = |value: &dyn Fn(&Vec3) -> Option<f32>| {
        let values: Vec<_> = feet.iter().filter_map(|foot| value(foot)).collect();
        (!values.is_empty()).then(|| values.iter().sum::<f32>() / values.len() as f32)
    };
    let middle = mean(&|foot| Some(foot.z)).unwrap_or(0.0);
    let fore = mean(&|foot| (foot.z > middle).then_some(foot.z));
    let hind = mean(&|foot| (foot.z < middle).then_some(foot.z));
    match fore.zip(hind).zip(mean(&|foot| Some(foot.x.abs()))) {
        Some(((fore, hind), track)) => quadruped::Anatomy { fore, hind, track, ..anatomy.clone() },
        None => anatomy.clone(),
    }
}

/// The two bones that a point of a model follows, and the weight of the second.
fn bones_at(rig: &Rig, position: Vec3) -> (usize, usize, f32) {
    match rig {
        Rig::Quadruped(anatomy) => {
            let is_hind = position.z < anatomy.fore.midpoint(anatomy.hind);
            let leg = 2 * usize::from(is_hind) + usize::from(position.x < 0.0);
            let [_, knee, foot] = anatomy.leg(leg);
            let upper = quadruped::FIRST_LEG + 2 * leg;
            let belly = anatomy.height - anatomy.girth;
            let near_leg = smoothstep(
                0.45 * anatomy.height,
                0.25 * anatomy.height,
                (position.z - foot.z).abs(),
            );
            let [neck_root, ..] = anatomy.neck_joints();
            if position.y < 1.15 * knee.y && near_leg > 0.0 {
                (upper, upper + 1, smoothstep(1.15 * knee.y, 0.85 * knee.y, position.y))
            } else if position.y < belly + 0.3 * anatomy.girth {
                (
                    quadruped::BODY,
                    upper,
                    near_leg * smoothstep(belly + 0.3 * anatomy.girth, 1.15 * knee.y, position.y),
                )
            } else {
                (
                    quadruped::BODY,
                    quadruped::NECK,
                    smoothstep(0.0, 1.2 * anatomy.girth, position.z - neck_root.z),
                )
            }
        }
        Rig::Winged(anatomy) => {
            let inner = winged::WINGS[usize::from(position.x < 0.0)];
            match position.x.abs() / anatomy.half_span {
                out if out < 0.3 => (0, inner, smoothstep(0.08, 0.25, out)),
                out => {
                    (inner, inner + 1, smoothstep(winged::WRIST - 0.1, winged::WRIST + 0.1, out))
                }
            }
        }
        Rig::Fish => (0, swimmer::END, smoothstep(0.05, -0.1, position.z)),
        _ => (0, 0, 0.0),
    }
}
