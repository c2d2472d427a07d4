//! Times each frame's work on the GPU, on an adapter that has timestamps.

use std::sync::{Arc, Mutex, PoisonError};

use bevy::{
    prelude::*,
    render::{
        RenderApp, RenderStartup,
        renderer::{
            PendingCommandBuffers, RenderDevice, RenderGraph, RenderGraphSystems, RenderQueue,
        },
    },
};
use wgpu::{BufferUsages, CommandEncoder};

/// The size of a frame's two timestamps.
const TIMESTAMP_BYTES: u64 = 2 * size_of::<u64>() as u64;

/// The milliseconds of the frames that the GPU has finished. Both of the app's worlds share it.
#[derive(Resource, Clone, Default)]
pub(super) struct GpuTimes(Arc<Mutex<Vec<f64>>>);

impl GpuTimes {
    /// The times that have come since the last call.
    pub fn take(&self) -> Vec<f64> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// The timestamps of a frame's start and end.
#[derive(Resource)]
struct Timestamps(wgpu::QuerySet);

impl Timestamps {
    /// An encoder that begins by writing one of them. Only a pass can do that on every adapter.
    fn write(&self, device: &RenderDevice, index: u32) -> CommandEncoder {
        let mut encoder = device.create_command_encoder(&default());
        let writes = wgpu::ComputePassTimestampWrites {
            query_set: &self.0,
            beginning_of_pass_write_index: None,
            end_of_pass_write_index: Some(index),
        };
        let pass = wgpu::ComputePassDescriptor { label: None, timestamp_writes: Some(writes) };
        drop(encoder.begin_compute_pass(&pass));
        encoder
    }
}

pub(super) fn plugin(app: &mut App) {
    let times = GpuTimes::default();
    let Some(renderer) = app.get_sub_app_mut(RenderApp) else { return };
    renderer.insert_resource(times.clone()).add_systems(RenderStartup, create_timestamps);
    renderer.add_systems(
        RenderGraph,
        (
            begin_frame.in_set(RenderGraphSystems::Begin),
            end_frame.after(RenderGraphSystems::Render).before(RenderGraphSystems::Submit),
        ),
    );
    app.insert_resource(times);
}

fn create_timestamps(mut commands: Commands, device: Res<RenderDevice>) {
    if device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
        let pair =
            wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count: 2 };
        commands.insert_resource(Timestamps(device.wgpu_device().create_query_set(&pair)));
    }
}

fn begin_frame(
    timestamps: If<Res<Timestamps>>,
    device: Res<RenderDevice>,
    mut pending: ResMut<PendingCommandBuffers>,
) {
    pending.push([timestamps.write(&device, 0).finish()]);
}

/// Writes the second timestamp, and has both read back once the GPU gets that far.
fn end_frame(
    timestamps: If<Res<Timestamps>>,
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    times: Res<GpuTimes>,
    mut pending: ResMut<PendingCommandBuffers>,
) {
    let buffer = |usage| {
        let descriptor = wgpu::BufferDescriptor {
            label: None,
            size: TIMESTAMP_BYTES,
            usage,
            mapped_at_creation: false,
        };
        device.wgpu_device().create_buffer(&descriptor)
    };
    let resolved = buffer(BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC);
    let readable = buffer(BufferUsages::COPY_DST | BufferUsages::MAP_READ);
    let mut encoder = timestamps.write(&device, 1);
    encoder.resolve_query_set(&timestamps.0.0, 0..2, &resolved, 0);
    encoder.copy_buffer_to_buffer(&resolved, 0, &readable, 0, None);

    let milliseconds_per_tick = f64::from(queue.get_timestamp_period()) * 1e-6;
    let times = times.clone();
    encoder.map_buffer_on_submit(&readable.clone(), wgpu::MapMode::Read, .., move |mapping| {
        if mapping.is_err() {
            return;
        }
        let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(&readable.get_mapped_range(..));
        // Some drivers leave a timestamp at zero.
        if start > 0 && end > start {
            let mut times = times.0.lock().unwrap_or_else(PoisonError::into_inner);
            times.push((end - start) as f64 * milliseconds_per_tick);
        }
    });
    pending.push([encoder.finish()]);
}
