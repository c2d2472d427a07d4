//! Playback through PulseAudio's simple API, as `pulse/simple.h` declares it.
#![allow(unsafe_code)]

use std::{
    ffi::{c_char, c_int, c_void},
    ptr::{NonNull, null, null_mut},
    sync::LazyLock,
};

use glam::Vec2;
use libloading::Library;

use crate::{art::sound::SAMPLE_RATE, game::sound::output::LATENCY};

const PA_STREAM_PLAYBACK: c_int = 1;
const PA_SAMPLE_FLOAT32NE: c_int = if cfg!(target_endian = "little") { 5 } else { 6 };
/// Leaves a buffer's size to the server.
const SERVER_DEFAULT: u32 = u32::MAX;

/// `pa_sample_spec`.
#[repr(C)]
struct SampleSpec {
    format: c_int,
    rate: u32,
    channels: u8,
}

/// `pa_buffer_attr`. Its sizes are in bytes.
#[repr(C)]
struct BufferAttributes {
    max_length: u32,
    target_length: u32,
    prebuffering: u32,
    min_request: u32,
    fragment_size: u32,
}

struct Api {
    new: unsafe extern "C" fn(
        server: *const c_char,
        name: *const c_char,
        direction: c_int,
        device: *const c_char,
        stream_name: *const c_char,
        spec: *const SampleSpec,
        channel_map: *const c_void,
        buffer: *const BufferAttributes,
        error: *mut c_int,
    ) -> *mut c_void,
    write: unsafe extern "C" fn(*mut c_void, *const c_void, usize, *mut c_int) -> c_int,
    free: unsafe extern "C" fn(*mut c_void),
    /// Keeps the functions loaded.
    _library: Library,
}

static API: LazyLock<Option<Api>> = LazyLock::new(|| {
    // SAFETY: the library is safe to load at any time, and each type is that of the function in its header.
    unsafe {
        let library = Library::new("libpulse-simple.so.0").ok()?;
        Some(Api {
            new: *library.get(b"pa_simple_new").ok()?,
            write: *library.get(b"pa_simple_write").ok()?,
            free: *library.get(b"pa_simple_free").ok()?,
            _library: library,
        })
    }
});

pub(in crate::game::sound) struct Pulse {
    api: &'static Api,
    stream: NonNull<c_void>,
}

impl Pulse {
    pub fn open() -> Option<Self> {
        let api = API.as_ref()?;
        let spec = SampleSpec { format: PA_SAMPLE_FLOAT32NE, rate: SAMPLE_RATE, channels: 2 };
        let buffer = BufferAttributes {
            max_length: SERVER_DEFAULT,
            target_length: (LATENCY * SAMPLE_RATE as f32) as u32 * size_of::<Vec2>() as u32,
            prebuffering: SERVER_DEFAULT,
            min_request: SERVER_DEFAULT,
            fragment_size: SERVER_DEFAULT,
        };
        // SAFETY: every pointer outlives the call, or is null where that asks for the default.
        let stream = unsafe {
            (api.new)(
                null(),
                c"Landloom".as_ptr(),
                PA_STREAM_PLAYBACK,
                null(),
                c"Game".as_ptr(),
                &spec,
                null(),
                &buffer,
                null_mut(),
            )
        };
        Some(Self { api, stream: NonNull::new(stream)? })
    }

    pub fn write(&mut self, frames: &[Vec2]) -> bool {
        let data = frames.as_ptr().cast();
        // SAFETY: the stream is open, and `frames` has that many bytes.
        unsafe {
            (self.api.write)(self.stream.as_ptr(), data, size_of_val(frames), null_mut()) >= 0
        }
    }
}

impl Drop for Pulse {
    fn drop(&mut self) {
        // SAFETY: the stream is open, and is not used again.
        unsafe { (self.api.free)(self.stream.as_ptr()) }
    }
}
