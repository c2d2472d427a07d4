//! The sound device.
//!
//! On every system, `Output::open` gives the default one if there is any, and prints nothing if not.
//! `Output::write` waits until it has taken some frames, and returns whether it still works.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod portable;

#[cfg(target_os = "linux")]
pub(super) use linux::Output;
#[cfg(not(target_os = "linux"))]
pub(super) use portable::Output;

/// How much sound is kept ready, in seconds. Less would break up while every core is making land.
const LATENCY: f32 = 0.08;
