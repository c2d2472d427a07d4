//! Numbers that Rust and the shaders must agree on. `shaders/mod.rs` writes them into the WGSL module
//! `landloom::constants`, under the same names.

use crate::{art::creatures, mesh::sewing::Seams, recipe::Crop};

/// A chunk's mesh tag holds its seams, and then the index of its record.
pub(super) const RECORD_INDEX_SHIFT: u32 = Seams::BITS;
/// The most records of chunks. The longest view at high quality keeps a quarter as many.
pub(super) const CHUNK_CAPACITY: usize = 1 << (u32::BITS - RECORD_INDEX_SHIFT);
/// Scattered objects under this size, in metres, count as small, and lose detail sooner.
pub(crate) const SMALL_OBJECT_SIZE: f32 = 4.0;
/// A small object changes its model at this share of the usual distance.
pub(crate) const SMALL_LOD_SCALE: f32 = 0.55;
/// A small object's impostor ends at this share of the distance at which a tree's does.
pub(crate) const SMALL_IMPOSTOR_SCALE: f32 = 0.3;
/// The share of its range at which one level of detail starts to fade into the next.
pub(crate) const LOD_FADE_START: f32 = 0.88;
/// The share of the tufts of grass that may be drawn over their whole range.
pub(crate) const SPARSE_SHARE: f32 = 0.25;
/// The share of that range within which the other tufts are drawn too.
pub(crate) const DENSE_REACH: f32 = 0.4;
/// The furthest that wind moves any part of a model, as a share of its size.
pub(crate) const MAX_SWAY: f32 = 0.12;
/// The pattern of the clouds repeats after this many metres.
pub(crate) const CLOUD_PERIOD: f64 = 65_536.0;
/// The cells along a side of the map of shelter from rain. They are a metre wide.
pub(crate) const SHELTER_SIDE: usize = 32;
/// The segments of a bolt of lightning, and of its fork.
pub(crate) const BOLT_SEGMENTS: usize = 48;
/// The kinds of crop.
pub(super) const CROPS: usize = Crop::ALL.len();
/// The colours at the start of a creature's record.
pub(crate) const DYES: usize = creatures::DYES;
/// The length of the buffer of creatures' records, in vectors of four numbers.
pub(crate) const POSE_CAPACITY: usize = 36_000;
