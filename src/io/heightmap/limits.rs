//! How large a file of heights may be. Each limit is checked from a header, before any slow work.

use glam::I64Vec2;

use crate::io::Cause;

/// The most samples that a world keeps of one heightmap: along a side, and in all.
pub(crate) const KEPT_SIDE: i64 = 32_768;
pub(crate) const KEPT_SAMPLES: i64 = 8193 * 8193;
/// The most samples that are read, after cropping and before thinning.
pub(crate) const READ_SAMPLES: i64 = 1 << 29;
/// The most samples along the side of a file, however little of it is read.
pub(crate) const FILE_SIDE: i64 = 1 << 20;
/// The most files in a set of tiles.
pub(crate) const TILES: usize = 256;
/// The most samples along a side that thinning averages into one.
pub(crate) const THINNING: u32 = 64;
/// The most that a file in a `.zip` or `.gz` unpacks to.
pub(crate) const UNZIPPED_MIB: u64 = 1024;
/// The most that one strip or tile of a TIFF unpacks to, and all those that are read.
pub(crate) const BLOCK_MIB: u64 = 512;
pub(crate) const ALL_BLOCKS_MIB: u64 = 8192;
/// The most samples that Deflate or LZW can pack into a byte: 1,032 bytes of 1-bit samples.
pub(crate) const SAMPLES_PER_BYTE: u64 = 8 * 1032;

/// Refuses a file whose header gives a size that no heightmap has.
pub(super) fn check_file(size: I64Vec2) -> Result<(), Cause> {
    if size.min_element() >= 2 && size.max_element() <= FILE_SIDE {
        return Ok(());
    }
    Err(format!("it has {} × {} samples; use 2 to {FILE_SIDE} a side", size.x, size.y).into())
}

/// Refuses to read more samples than is quick.
pub(crate) fn check_read(size: I64Vec2) -> Result<(), Cause> {
    if size.x.saturating_mul(size.y) <= READ_SAMPLES {
        return Ok(());
    }
    let problem = format!("{} × {} samples are over the limit of {READ_SAMPLES}", size.x, size.y);
    Err(format!("{problem}; take a part with `import --crop`").into())
}

/// Whether a world can hold a heightmap of this size.
pub(crate) fn can_keep(size: I64Vec2) -> bool {
    size.max_element() <= KEPT_SIDE && size.x * size.y <= KEPT_SAMPLES
}

/// Refuses a heightmap that is too small or too large once it is cropped and thinned.
pub(super) fn check_kept(size: I64Vec2) -> Result<(), Cause> {
    if size.min_element() >= 2 && can_keep(size) {
        return Ok(());
    }
    let limits = format!("at least 2 and at most {KEPT_SIDE} a side, and {KEPT_SAMPLES} in all");
    let advice = "`import --crop` and `--thin` change that";
    Err(format!("it gives {} × {} samples; use {limits}; {advice}", size.x, size.y).into())
}

/// Refuses a picture that must be decoded whole, if it is too large for that or for its own bytes.
pub(super) fn check_whole(size: I64Vec2, file_bytes: u64) -> Result<(), Cause> {
    /// A flat map tile can be packed into a few dozen bytes.
    const ALWAYS_ALLOWED: u64 = 1024 * 1024;
    check_file(size)?;
    let problem = if !can_keep(size) {
        format!("this format is read up to {KEPT_SAMPLES}; save it as a TIFF or a plain PNG")
    } else if (size.x * size.y) as u64 > ALWAYS_ALLOWED.max(file_bytes * SAMPLES_PER_BYTE) {
        format!("{file_bytes} bytes cannot hold them, so it is cut short or damaged")
    } else {
        return Ok(());
    };
    Err(format!("it has {} × {} samples, and {problem}", size.x, size.y).into())
}
