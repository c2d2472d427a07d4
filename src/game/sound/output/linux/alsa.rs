//! Playback through ALSA, as `alsa/pcm.h` and `alsa/error.h` declare it.
#![allow(unsafe_code)]

use std::{
    ffi::{c_char, c_int, c_long, c_uint, c_ulong, c_void},
    ptr::{NonNull, null_mut},
    sync::LazyLock,
};

use glam::Vec2;
use libloading::Library;

use crate::{art::sound::SAMPLE_RATE, game::sound::output::LATENCY};

const SND_PCM_STREAM_PLAYBACK: c_int = 0;
const SND_PCM_FORMAT_FLOAT: c_int = if cfg!(target_endian = "little") { 14 } else { 15 };
const SND_PCM_ACCESS_RW_INTERLEAVED: c_int = 3;

/// `snd_local_error_handler_t`. Its last argument is a `va_list`, which is passed as a pointer.
type ErrorHandler =
    extern "C" fn(*const c_char, c_int, *const c_char, c_int, *const c_char, *mut c_void);

struct Api {
    set_error_handler: unsafe extern "C" fn(ErrorHandler) -> Option<ErrorHandler>,
    open: unsafe extern "C" fn(*mut *mut c_void, *const c_char, c_int, c_int) -> c_int,
    set_params: unsafe extern "C" fn(
        pcm: *mut c_void,
        format: c_int,
        access: c_int,
        channels: c_uint,
        rate: c_uint,
        may_resample: c_int,
        latency_microseconds: c_uint,
    ) -> c_int,
    write: unsafe extern "C" fn(*mut c_void, *const c_void, c_ulong) -> c_long,
    recover: unsafe extern "C" fn(pcm: *mut c_void, error: c_int, is_silent: c_int) -> c_int,
    close: unsafe extern "C" fn(*mut c_void) -> c_int,
    /// Keeps the functions loaded.
    _library: Library,
}

static API: LazyLock<Option<Api>> = LazyLock::new(|| {
    // SAFETY: the library is safe to load at any time, and each type is that of the function in its header.
    unsafe {
        let library = Library::new("libasound.so.2").ok()?;
        Some(Api {
            set_error_handler: *library.get(b"snd_lib_error_set_local").ok()?,
            open: *library.get(b"snd_pcm_open").ok()?,
            set_params: *library.get(b"snd_pcm_set_params").ok()?,
            write: *library.get(b"snd_pcm_writei").ok()?,
            recover: *library.get(b"snd_pcm_recover").ok()?,
            close: *library.get(b"snd_pcm_close").ok()?,
            _library: library,
        })
    }
});

/// Left to itself, ALSA prints several lines for each device that it fails to find.
extern "C" fn ignore_error(
    _file: *const c_char,
    _line: c_int,
    _function: *const c_char,
    _error: c_int,
    _format: *const c_char,
    _arguments: *mut c_void,
) {
}

pub(in crate::game::sound) struct Alsa {
    api: &'static Api,
    pcm: NonNull<c_void>,
}

impl Alsa {
    pub fn open() -> Option<Self> {
        let api = API.as_ref()?;
        let mut pcm = null_mut();
        // SAFETY: the handler reads none of its arguments, and both pointers outlive the call.
        let status = unsafe {
            (api.set_error_handler)(ignore_error);
            (api.open)(&mut pcm, c"default".as_ptr(), SND_PCM_STREAM_PLAYBACK, 0)
        };
        let alsa = Self { api, pcm: NonNull::new(pcm).filter(|_| status >= 0)? };
        // SAFETY: the device is open.
        let status = unsafe {
            (api.set_params)(
                pcm,
                SND_PCM_FORMAT_FLOAT,
                SND_PCM_ACCESS_RW_INTERLEAVED,
                2,
                SAMPLE_RATE,
                true.into(),
                (LATENCY * 1e6) as c_uint,
            )
        };
        (status >= 0).then_some(alsa)
    }

    pub fn write(&mut self, mut frames: &[Vec2]) -> bool {
        let pcm = self.pcm.as_ptr();
        while !frames.is_empty() {
            // SAFETY: the device is open, and `frames` has that many frames of its format.
            let written =
                unsafe { (self.api.write)(pcm, frames.as_ptr().cast(), frames.len() as c_ulong) };
            if let Ok(count) = usize::try_from(written) {
                frames = &frames[count..];
                continue;
            }
            // SAFETY: the device is open. This restarts it after an underrun or a suspend.
            if unsafe { (self.api.recover)(pcm, written as c_int, true.into()) } < 0 {
                return false;
            }
        }
        true
    }
}

impl Drop for Alsa {
    fn drop(&mut self) {
        // SAFETY: the device is open, and is not used again.
        unsafe { (self.api.close)(self.pcm.as_ptr()) };
    }
}
