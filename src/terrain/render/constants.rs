//! Numbers that both Rust and the shaders use.

/// Objects under this size, in metres, change their model at this share of the usual distance, and
/// end at this share of that at which trees do.
pub(crate) const SMALL: f32 = 4.0;
pub(crate) const SMALL_REACH: f32 = 0.55;
pub(crate) const SMALL_HORIZON: f32 = 0.3;
/// The share of its reach at which one level of detail starts to give way to the next.
pub(crate) const FADE: f32 = 0.88;
/// Only this share of the tufts is drawn beyond that of their reach.
pub(crate) const SPARSE_SHARE: f32 = 0.25;
pub(crate) const DENSE_REACH: f32 = 0.4;
/// The furthest that the shaders let wind move any part of a model, as a share of its size.
pub(crate) const SWAY: f32 = 0.12;

/// Clouds repeat after this many metres.
pub(crate) const CLOUD_PERIOD: f64 = 65_536.0;
