//! Adapts the pipelines that Bevy makes for a material to our vertices and shaders.

use bevy::{
    mesh::{MeshVertexAttribute, MeshVertexBufferLayoutRef},
    pbr::MeshPipelineKey,
    prelude::*,
    render::render_resource::{
        FragmentState, RenderPipelineDescriptor, SpecializedMeshPipelineError,
    },
};

pub(crate) type SpecializeResult = Result<(), SpecializedMeshPipelineError>;

/// Binds `attributes` to a pipeline's vertex locations in order, and turns off back-face culling.
pub(crate) fn bind_vertices(
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    attributes: &[MeshVertexAttribute],
) -> SpecializeResult {
    let located: Vec<_> = (0..)
        .zip(attributes)
        .map(|(index, attribute)| attribute.at_shader_location(index))
        .collect();
    descriptor.vertex.buffers = vec![layout.0.get_layout(&located)?];
    descriptor.primitive.cull_mode = None;
    Ok(())
}

/// Adds a shader def to both of a pipeline's stages for each flag that is true.
pub(crate) fn define(descriptor: &mut RenderPipelineDescriptor, flags: &[(&str, bool)]) {
    let shader_defs = flags.iter().filter(|(_, is_on)| *is_on).map(|&(name, _)| name.into());
    descriptor.vertex.shader_defs.extend(shader_defs.clone());
    if let Some(fragment) = &mut descriptor.fragment {
        fragment.shader_defs.extend(shader_defs);
    }
}

/// Whether a pipeline is for a prepass or a shadow map, rather than for the main pass.
pub(super) fn is_prepass(descriptor: &RenderPipelineDescriptor) -> bool {
    descriptor.vertex.shader_defs.contains(&"PREPASS_PIPELINE".into())
}

/// Sets up a prepass or a shadow map's pipeline for `shaders/common/prepass.wgsl` and for cut-outs.
pub(super) fn configure_prepass(descriptor: &mut RenderPipelineDescriptor, key: MeshPipelineKey) {
    let blend = key.intersection(MeshPipelineKey::BLEND_RESERVED_BITS);
    let has_soft_edges = blend == MeshPipelineKey::BLEND_ALPHA_TO_COVERAGE;
    if has_soft_edges {
        // With MSAA, Bevy runs no fragment shader for depth alone, and every leaf would be a square.
        descriptor.fragment.get_or_insert_with(|| FragmentState {
            shader: descriptor.vertex.shader.clone(),
            shader_defs: descriptor.vertex.shader_defs.clone(),
            ..default()
        });
    }
    let has_targets =
        key.intersects(MeshPipelineKey::NORMAL_PREPASS | MeshPipelineKey::MOTION_VECTOR_PREPASS);
    define(descriptor, &[("ALPHA_TO_COVERAGE", has_soft_edges), ("PREPASS_TARGETS", has_targets)]);
}
