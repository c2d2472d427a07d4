// Unpacks the cards that `mesh/model/cards.rs` makes.
#define_import_path landloom::billboards

#import bevy_pbr::mesh_functions

struct CardVertex {
    @builtin(instance_index) instance: u32,
    @location(0) foot: vec3<f32>,
    @location(1) packed: vec3<u32>,
}

struct Card {
    foot: vec3<f32>,
    // From (0, 0) at the top left to (1, 1).
    corner: vec2<f32>,
    layer: u32,
    size: f32,
    look: u32,
    random: f32,
    halves: vec2<u32>,
}

fn unpacked(in: CardVertex) -> Card {
    let bits = in.packed;
    return Card(
        mesh_functions::get_world_from_local(in.instance)[3].xyz + in.foot,
        vec2(f32(bits.x & 1u), f32((bits.x >> 1u) & 1u)),
        (bits.x & 0xffffu) >> 2u,
        f32(bits.x >> 16u) / 100.0,
        bits.y,
        f32(bits.y >> 24u) / 255.0,
        vec2(bits.z & 0xffffu, bits.z >> 16u),
    );
}
