//! The builds, models and coats of four-legged animals.

use glam::{Vec3, vec2, vec3};

use super::{
    JointedMesh,
    jointed_mesh::Dye,
    quadruped::{Anatomy, BODY, FIRST_LEG, Footfall::*, HEAD, NECK, TAIL},
};
use crate::{
    art::{Rng, model_mesh::bezier_path},
    noise::{Seed, curve::smoothstep},
    recipe::Animal::{self, *},
};

// Colours, in sRGB.
const HOOF: u32 = 0x2c2622;
const EYE: u32 = 0x120e0c;
const HORN: u32 = 0xa89a7c;
const ANTLER: u32 = 0x7d6a50;

/// The build of an animal, if it has four legs.
pub(super) fn anatomy(animal: Animal) -> Option<Anatomy> {
    let build = |height, girth, half_length: f32, neck, head, slow, fast| Anatomy {
        height,
        girth,
        fore: half_length,
        hind: -half_length,
        track: 0.46 * girth,
        neck,
        head,
        slow,
        fast,
    };
    Some(match animal {
        Deer => build(0.88, 0.21, 0.4, vec2(0.56, 0.95), vec2(0.29, -0.35), Walk, Bound),
        Reindeer => build(0.82, 0.25, 0.42, vec2(0.5, 0.45), vec2(0.34, -0.4), Walk, Trot),
        Hare => build(0.19, 0.1, 0.11, vec2(0.11, 0.9), vec2(0.09, -0.35), Bound, Bound),
        Sheep => build(0.53, 0.25, 0.26, vec2(0.34, 0.55), vec2(0.2, -0.55), Walk, Trot),
        Cattle => build(1.0, 0.4, 0.56, vec2(0.58, 0.22), vec2(0.42, -0.7), Walk, Trot),
        Horse => build(1.16, 0.33, 0.53, vec2(0.8, 0.78), vec2(0.5, -0.85), Walk, Gallop),
        Goat => build(0.66, 0.22, 0.29, vec2(0.38, 0.75), vec2(0.23, -0.6), Walk, Bound),
        Camel => build(1.5, 0.37, 0.55, vec2(1.15, 0.48), vec2(0.42, -0.08), Pace, Pace),
        _ => return None,
    })
}

/// The pairs of coat and trim that any animal comes in, in sRGB.
pub(super) fn coats(animal: Animal, is_male: bool) -> &'static [[u32; 2]] {
    match animal {
        Deer => &[[0x8a6240, 0xd6c8a8], [0x7a573c, 0xd6c8a8]],
        Reindeer => &[[0x6f6252, 0xc9c2b2], [0x857766, 0xd4cdbd]],
        Hare => &[[0x8a7250, 0xdcd6c8]],
        Sheep => &[
            [0xc9c0a8, 0x332c28],
            [0xcdc5b0, 0xb9ab94],
            [0xc4b99e, 0x332c28],
            [0xc9c0a8, 0x3c332c],
            [0x4c4038, 0x2a2420],
        ],
        Cattle => &[[0x6e3f26, 0xd8d0c0], [0x2a2624, 0xd8d0c0], [0x94683c, 0x94683c]],
        Horse => &[
            [0x5e3a24, 0x1e1a18],
            [0x84502c, 0x6a3e22],
            [0xa9a59c, 0x6a6660],
            [0x2e2826, 0x1a1616],
            [0x9c7e52, 0x2a221c],
        ],
        Goat => &[[0xd4cebe, 0xc2baa6]],
        Camel => &[[0xa5814f, 0x86653c], [0xb5966a, 0x977850]],
        Starling => &[[0x2c2c32, 0x2c2c32]],
        Eagle => &[[0x45342a, 0x8f7a58]],
        Gull => &[[0xe6e6e2, 0xa9b0b8]],
        Duck if is_male => &[[0x9a948a, 0x24553c]],
        Duck => &[[0x7c6446, 0x75603f]],
        Fish => &[[0x5e6248, 0xb9b49c], [0x8a6a3c, 0xc4b48c]],
        Butterfly => &[
            [0xe08a2c, 0x2a2018],
            [0xeceadc, 0x55524c],
            [0x6f94dc, 0xdcdcdc],
            [0xe6d250, 0xb59a30],
        ],
        Firefly => &[[0x101008, 0x101008]],
        Bat => &[[0x30261f, 0x2a211c]],
    }
}

pub(super) fn mesh(animal: Animal, anatomy: &Anatomy, is_male: bool) -> JointedMesh {
    let mut mesh = JointedMesh::default();
    add_body(&mut mesh, animal, anatomy);
    for leg in 0..4 {
        add_leg(&mut mesh, animal, anatomy, leg);
    }
    add_neck(&mut mesh, animal, anatomy);
    add_head(&mut mesh, animal, anatomy);
    add_tail(&mut mesh, animal, anatomy);
    for side in [-1.0, 1.0] {
        add_horn(&mut mesh, animal, anatomy, side, is_male);
    }
    mesh.bake_occlusion()
}

fn add_body(mesh: &mut JointedMesh, animal: Animal, anatomy: &Anatomy) {
    const RINGS: usize = 9;
    let &Anatomy { height, girth, fore, hind, .. } = anatomy;
    // The radii at the rump, the flank and the chest, and the width, as shares of the girth.
    let ([rump, flank, chest], width) = match animal {
        Sheep => ([0.95, 1.02, 0.95], 0.98),
        Cattle => ([0.86, 1.0, 0.92], 0.86),
        Hare => ([1.1, 1.0, 0.8], 0.85),
        Camel => ([0.72, 0.95, 1.0], 0.85),
        Goat => ([0.86, 0.95, 1.12], 0.8),
        _ => ([0.92, 0.9, 1.02], 0.8),
    };
    let path: Vec<_> = (0..RINGS)
        .map(|ring| {
            let along = ring as f32 / (RINGS - 1) as f32;
            let radius = girth
                * (flank
                    + (rump - flank) * smoothstep(0.4, 0.0, along)
                    + (chest - flank) * smoothstep(0.4, 0.85, along));
            // The back stays level, and the belly takes up the difference.
            (
                vec3(0.0, height + 0.7 * (girth - radius), hind + (0.93 * fore - hind) * along),
                radius,
            )
        })
        .collect();
    let first = mesh.mesh.vertices.len();
    mesh.add_limb(BODY, Dye::Coat, &path, width);
    let mut rng = Rng(Seed(animal as u64));
    let patches =
        [(); 5].map(|()| vec3(0.0, height, 0.0) + rng.in_cube() * vec3(girth, girth, fore + girth));
    for (vertex, joint) in mesh.mesh.vertices[first..].iter_mut().zip(&mut mesh.joints[first..]) {
        let is_marked = match animal {
            Deer | Reindeer => vertex.normal.y < -0.8 || vertex.normal.z < -0.8,
            Cattle => {
                vertex.normal.y < -0.8
                    || patches.iter().any(|patch| patch.distance(vertex.position) < 0.72 * girth)
            }
            _ => false,
        };
        joint[3] += u8::from(is_marked);
        // Backs are darker than flanks.
        vertex.material.colour *=
            1.0 - 0.22 * vertex.normal.y.max(0.0) * f32::from(animal != Sheep);
        if animal == Sheep {
            let curl = Seed(0)
                .at((vertex.position * 60.0).round().as_i64vec3().truncate())
                .with((60.0 * vertex.position.z) as i64);
            vertex.position += vertex.normal * 0.03 * curl.unit();
            vertex.material.colour *= 0.75 + 0.25 * curl.unit();
        }
    }
    match animal {
        Camel => mesh.add_ellipsoid(
            BODY,
            Dye::Coat,
            vec3(0.0, height + 0.7 * girth, 0.0),
            vec3(0.25, 0.42, 0.44),
        ),
        Cattle => mesh.add_ellipsoid(
            BODY,
            Dye::Fixed(0xc49c8c),
            vec3(0.0, height - girth, 0.62 * hind),
            vec3(0.13, 0.12, 0.16),
        ),
        _ => {}
    }
}

fn add_leg(mesh: &mut JointedMesh, animal: Animal, anatomy: &Anatomy, index: usize) {
    let [root, knee, foot] = anatomy.leg(index);
    let is_fore = index < 2;
    let girth = anatomy.girth;
    let shank = girth * if matches!(animal, Deer | Sheep) { 0.105 } else { 0.135 };
    let haunch = girth * if is_fore { 0.48 } else { 0.7 };
    // A hind leg's thigh runs forward to the stifle, and then back to the hock.
    let stifle = root.lerp(knee, 0.48) + Vec3::Z * if is_fore { 0.0 } else { 0.3 * girth };
    let upper = [
        (root, haunch),
        (stifle, 0.62 * haunch),
        (stifle.lerp(knee, 0.65), 1.7 * shank),
        (knee, 1.25 * shank),
    ];
    let bone = FIRST_LEG + 2 * index;
    mesh.add_limb(bone, Dye::Coat, &upper, 0.75);
    let fetlock = foot + Vec3::Y * 3.2 * shank;
    let lower = [
        (knee, 1.25 * shank),
        (knee.lerp(fetlock, 0.3), 0.9 * shank),
        (knee.lerp(fetlock, 0.8), 0.85 * shank),
        (fetlock, 1.1 * shank),
        (foot + Vec3::Y * shank, shank),
    ];
    mesh.add_limb(
        bone + 1,
        if matches!(animal, Sheep | Horse) { Dye::Trim } else { Dye::Coat },
        &lower,
        0.9,
    );
    let (dye, length) = match animal {
        Hare => (Dye::Coat, if is_fore { 2.0 } else { 4.0 }),
        Camel => (Dye::Trim, 2.0),
        _ => (Dye::Fixed(HOOF), 1.45),
    };
    let radii = vec3(1.25, 1.0, length) * shank;
    mesh.add_ellipsoid(bone + 1, dye, foot + vec3(0.0, 0.7 * shank, 0.4 * radii.z), radii);
}

fn add_neck(mesh: &mut JointedMesh, animal: Animal, anatomy: &Anatomy) {
    let [root, poll, _] = anatomy.neck_joints();
    let girth = anatomy.girth;
    let (radii, sag) = match animal {
        Camel => ([0.55, 0.26], -0.55),
        Horse => ([0.78, 0.36], 0.08),
        Cattle | Sheep => ([0.74, 0.42], 0.0),
        Deer => ([0.62, 0.3], -0.1),
        _ => ([0.72, 0.38], 0.0),
    };
    let control = root.midpoint(poll) + vec3(0.0, sag, -0.7 * sag) * anatomy.neck.x;
    let path = bezier_path([root, control, poll], radii.map(|share| share * girth), 5);
    mesh.add_limb(NECK, if animal == Reindeer { Dye::Trim } else { Dye::Coat }, &path, 0.78);
    if animal == Horse {
        let crest = vec3(0.0, anatomy.neck.y.cos(), -anatomy.neck.y.sin());
        let mane: Vec<_> =
            path.iter().map(|&(point, radius)| (point + crest * radius * 0.9, 0.07)).collect();
        mesh.add_limb(NECK, Dye::Trim, &mane, 0.5);
    }
}

/// The radius of an animal's skull, in metres.
fn skull_radius(animal: Animal, anatomy: &Anatomy) -> f32 {
    anatomy.head.x
        * match animal {
            Hare => 0.48,
            Cattle | Sheep => 0.36,
            Horse | Camel => 0.25,
            _ => 0.28,
        }
}

fn add_head(mesh: &mut JointedMesh, animal: Animal, anatomy: &Anatomy) {
    let [_, poll, muzzle] = anatomy.neck_joints();
    let skull = skull_radius(animal, anatomy);
    let snout = skull * if matches!(animal, Cattle | Horse | Camel) { 0.62 } else { 0.44 };
    let dye = if animal == Sheep { Dye::Trim } else { Dye::Coat };
    let tip = poll.lerp(muzzle, 0.85);
    mesh.add_limb(
        HEAD,
        dye,
        &[
            (poll, 0.95 * skull),
            (poll.lerp(muzzle, 0.25), skull),
            (poll.lerp(muzzle, 0.62), 1.12 * snout),
            (tip, snout),
        ],
        0.86,
    );
    let forward = (muzzle - poll).normalize();
    mesh.add_ellipsoid(
        HEAD,
        Dye::Fixed(HOOF),
        tip + forward * 0.6 * snout,
        Vec3::splat(0.55 * snout),
    );
    // Where an ear's tip is from its root, in skulls.
    let ear = match animal {
        Hare => vec3(0.5, 2.9, -0.9),
        Deer => vec3(1.0, 1.2, -0.3),
        Horse | Camel => vec3(0.2, 0.85, -0.1),
        Cattle | Sheep => vec3(1.05, 0.0, -0.1),
        _ => vec3(0.9, 0.6, -0.3),
    };
    for side in [vec3(-1.0, 1.0, 1.0), Vec3::ONE] {
        let root = poll + vec3(0.55, 0.6, -0.1) * skull * side;
        let along = |share: f32| root + ear * skull * side * share;
        mesh.add_limb(
            HEAD,
            dye,
            &[(root, 0.16 * skull), (along(0.5), 0.28 * skull), (along(1.0), 0.07 * skull)],
            1.0,
        );
        let eye = poll.lerp(muzzle, 0.28) + vec3(0.74, 0.36, 0.1) * skull * side;
        mesh.add_ellipsoid(HEAD, Dye::Fixed(EYE), eye, Vec3::splat(0.15 * skull));
    }
    if animal == Goat {
        let chin = poll.lerp(muzzle, 0.5) - Vec3::Y * snout;
        mesh.add_limb(HEAD, Dye::Trim, &[(chin, 0.035), (chin - Vec3::Y * 0.12, 0.01)], 0.7);
    }
}

fn add_tail(mesh: &mut JointedMesh, animal: Animal, anatomy: &Anatomy) {
    let root = anatomy.tail_root();
    let (dye, length, radii) = match animal {
        Horse => (Dye::Trim, 0.8, [0.04, 0.085, 0.03]),
        Cattle => (Dye::Coat, 0.8, [0.03, 0.018, 0.04]),
        Camel => (Dye::Trim, 0.5, [0.03, 0.025, 0.035]),
        Hare => (Dye::Trim, 0.05, [0.02, 0.03, 0.02]),
        Sheep => (Dye::Coat, 0.2, [0.04, 0.045, 0.025]),
        _ => (Dye::Trim, 0.14, [0.03, 0.04, 0.015]),
    };
    let hanging = |share: f32, back: f32| root + vec3(0.0, -length * share, -back * anatomy.girth);
    mesh.add_limb(
        TAIL,
        dye,
        &[(root, radii[0]), (hanging(0.3, 0.4), radii[1]), (hanging(1.0, 0.42), radii[2])],
        1.0,
    );
}

/// Adds a horn or an antler on the left (1) or the right (−1), if the animal has them.
fn add_horn(mesh: &mut JointedMesh, animal: Animal, anatomy: &Anatomy, side: f32, is_male: bool) {
    let [_, poll, _] = anatomy.neck_joints();
    let mirror = vec3(side, 1.0, 1.0);
    let root = poll + vec3(0.35, 0.7, 0.2) * skull_radius(animal, anatomy) * mirror;
    // Its colour, the control point and the tip of its curve, its radius, and its tines.
    let (rgb, control, tip, radius, tines) = match (animal, is_male) {
        (Deer, true) => (ANTLER, vec3(0.36, 0.22, -0.2), vec3(0.24, 0.62, -0.1), 0.02, 4),
        (Reindeer, true) => (ANTLER, vec3(0.36, 0.4, -0.55), vec3(0.25, 0.85, 0.05), 0.024, 5),
        (Reindeer, false) => (ANTLER, vec3(0.18, 0.2, -0.25), vec3(0.14, 0.45, -0.02), 0.016, 3),
        (Goat, true) => (0x4e4436, vec3(0.05, 0.42, -0.05), vec3(0.16, 0.24, -0.45), 0.036, 0),
        (Goat, false) => (HOOF, vec3(0.01, 0.14, 0.0), vec3(0.04, 0.2, -0.1), 0.018, 0),
        (Cattle, _) => (HORN, vec3(0.24, 0.0, 0.0), vec3(0.22, 0.17, 0.08), 0.03, 0),
        (Sheep, true) => (HORN, vec3(0.1, 0.08, -0.2), vec3(0.15, -0.13, 0.02), 0.03, 0),
        _ => return,
    };
    let beam = bezier_path(
        [root, root + control * mirror, root + tip * mirror],
        [radius, 0.3 * radius],
        6,
    );
    mesh.add(HEAD, Dye::Fixed(rgb), |mesh, material| {
        mesh.add_tube(&beam, 5, material);
        for &(fork, radius) in &beam[1..=tines] {
            let reach = 0.3 * tip.y;
            let tine = [
                fork,
                fork + vec3(0.0, 0.1, 0.7) * reach,
                fork + vec3(0.1 * side, 0.65, 0.85) * reach,
            ];
            mesh.add_tube(&bezier_path(tine, [0.8 * radius, 0.002], 2), 4, material);
        }
    });
}
