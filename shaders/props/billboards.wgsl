//! Unpacks the vertices of billboards, which are grass and impostors. `src/art/billboards.rs` packs them.
#define_import_path landloom::billboards

#import bevy_pbr::mesh_functions
#import landloom::constants::BILLBOARD_STEPS_PER_METRE

// All four vertices of a billboard lie at its foot, and the vertex shader spreads them.
struct BillboardVertex {
    @builtin(instance_index) instance: u32,
    // The height of its foot.
    @location(0) height: f32,
    @location(1) packed: vec4<u32>,
}

// One corner of a billboard.
struct Billboard {
    // Where it stands on the ground, in render space.
    foot: vec3<f32>,
    // The same along X and Z from the mesh's origin, which does not change when the origin moves.
    offset: vec2<f32>,
    // From (0, 0) at the top left to (1, 1).
    corner: vec2<f32>,
    // Its layer in the texture array.
    layer: u32,
    // In metres.
    size: f32,
    // For `object_tint`.
    tint_bits: u32,
    // From 0 to 1, and the same at all four corners.
    random: f32,
    // Two 16-bit values. For grass: its lean, and the paint of the ground under it. For an impostor:
    // its radius and height, in thousandths of its size.
    payload: vec2<u32>,
}

// Decodes a vertex, and moves its foot into render space.
fn unpack_billboard(in: BillboardVertex) -> Billboard {
    let bits = in.packed;
    var billboard: Billboard;
    billboard.offset = vec2(f32(bits.w & 0xffffu), f32(bits.w >> 16u)) / BILLBOARD_STEPS_PER_METRE;
    let origin = mesh_functions::get_world_from_local(in.instance)[3].xyz;
    billboard.foot = origin + vec3(billboard.offset.x, in.height, billboard.offset.y);
    billboard.corner = vec2(f32(bits.x & 1u), f32((bits.x >> 1u) & 1u));
    billboard.layer = (bits.x & 0xffffu) >> 2u;
    // It is stored in centimetres.
    billboard.size = f32(bits.x >> 16u) / 100.0;
    billboard.tint_bits = bits.y;
    billboard.random = f32(bits.y >> 24u) / 255.0;
    billboard.payload = vec2(bits.z & 0xffffu, bits.z >> 16u);
    return billboard;
}

#ifdef PREPASS_TARGETS
// What takes a position on a billboard's mesh into the last frame's render space.
fn origin_shift(in: BillboardVertex) -> vec3<f32> {
    return mesh_functions::get_previous_world_from_local(in.instance)[3].xyz - mesh_functions::get_world_from_local(in.instance)[3].xyz;
}
#endif
