//! Runs functions of the shaders in a compute shader on the graphics driver, with no renderer.

use std::borrow::Cow;

use bevy::tasks::block_on;
use wgpu::util::DeviceExt;

use super::*;
use crate::world::ground::mottle;

/// The bindings of the test's own buffers, clear of those of every material.
const INPUTS_BINDING: u32 = 100;
const OUTPUTS_BINDING: u32 = 101;
const WORKGROUP_SIZE: usize = 64;

/// What a binding of the material's bind group is given.
pub(super) enum Binding<'a> {
    Uniform(&'a [u8]),
    MottleMap,
    RepeatingSampler,
}

/// Calls the WGSL `fn evaluate(index: u32) -> vec4<f32>` of `source` for each index below `count`,
/// and returns the results. It can read `inputs`, an array of `vec4<f32>`, and must use every one
/// of `bindings`.
pub(super) fn evaluate_on_gpu(
    source: &str,
    bindings: &[(u32, Binding)],
    inputs: &[Vec4],
    count: usize,
) -> Vec<Vec4> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter =
        block_on(instance.request_adapter(&default())).expect("there is no graphics driver");
    let (device, queue) = block_on(adapter.request_device(&default())).unwrap();
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Naga(Cow::Owned(compose_compute_shader(source))),
    });
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &module,
        entry_point: None,
        compilation_options: default(),
        cache: None,
    });

    use wgpu::BufferUsages as Usage;
    let create_buffer = |contents: &[u8], usage| {
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents,
            usage,
        })
    };
    let zeros = vec![0; count * size_of::<Vec4>()];
    let inputs = create_buffer(bytemuck::cast_slice(inputs), Usage::STORAGE);
    let outputs = create_buffer(&zeros, Usage::STORAGE | Usage::COPY_SRC);
    let readback = create_buffer(&zeros, Usage::MAP_READ | Usage::COPY_DST);
    let uniforms: Vec<_> = (bindings.iter())
        .map(|(_, binding)| match binding {
            Binding::Uniform(bytes) => Some(create_buffer(bytes, Usage::UNIFORM)),
            _ => None,
        })
        .collect();
    let (mottle_map, sampler) = upload_mottle_map(&device, &queue);
    let resources =
        bindings.iter().zip(&uniforms).map(|((slot, binding), uniform)| match (binding, uniform) {
            (_, Some(uniform)) => (*slot, uniform.as_entire_binding()),
            (Binding::MottleMap, _) => (*slot, wgpu::BindingResource::TextureView(&mottle_map)),
            _ => (*slot, wgpu::BindingResource::Sampler(&sampler)),
        });
    let entries: Vec<_> = resources
        .chain([
            (INPUTS_BINDING, inputs.as_entire_binding()),
            (OUTPUTS_BINDING, outputs.as_entire_binding()),
        ])
        .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
        .collect();
    let layout = pipeline.get_bind_group_layout(0);
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &layout,
        entries: &entries,
    });

    let mut encoder = device.create_command_encoder(&default());
    let mut pass = encoder.begin_compute_pass(&default());
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.dispatch_workgroups(count.div_ceil(WORKGROUP_SIZE) as u32, 1, 1);
    drop(pass);
    encoder.copy_buffer_to_buffer(&outputs, 0, &readback, 0, None);
    queue.submit([encoder.finish()]);
    readback.map_async(wgpu::MapMode::Read, .., |mapped| mapped.unwrap());
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    bytemuck::pod_collect_to_vec(&readback.get_mapped_range(..))
}

/// Wraps `source` in a compute entry point that stores what its `evaluate` returns.
fn compose_compute_shader(source: &str) -> naga::Module {
    let program = format!(
        "{source}
        @group(0) @binding({INPUTS_BINDING}) var<storage> inputs: array<vec4<f32>>;
        @group(0) @binding({OUTPUTS_BINDING}) var<storage, read_write> outputs: array<vec4<f32>>;
        @compute @workgroup_size({WORKGROUP_SIZE})
        fn main(@builtin(global_invocation_id) id: vec3<u32>) {{
            if id.x < arrayLength(&outputs) {{
                outputs[id.x] = evaluate(id.x);
            }}
        }}"
    );
    let program = (shader_handle("test"), Shader::from_wgsl(program, "test.wgsl"));
    let shaders =
        all_shaders().into_iter().chain([program]).map(|(handle, shader)| (handle.id(), shader));
    Composer::new(shaders)
        .compose(shader_handle("test").id(), &[ShaderDefVal::UInt("MATERIAL_BIND_GROUP".into(), 0)])
}

/// Makes the texture of mottle, without mipmaps, and a linear, repeating sampler for it.
fn upload_mottle_map(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
) -> (wgpu::TextureView, wgpu::Sampler) {
    let side = mottle::SIDE as u32;
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    let texture = device.create_texture_with_data(
        queue,
        &descriptor,
        default(),
        mottle::TEXELS.as_flattened(),
    );
    let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u: wgpu::AddressMode::Repeat,
        address_mode_v: wgpu::AddressMode::Repeat,
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        ..default()
    });
    (texture.create_view(&default()), sampler)
}
