//! Hashes of heightmaps, which tell whether a save's files have changed since it was played.

use std::{collections::BTreeMap, fs::File, path::Path};

use serde::Deserialize;

use super::{PRESETS, file::MAX_FILE_MIB};
use crate::{io::text, noise::Seed};

/// For each heightmap's path, a hash of its heights.
pub(crate) type Fingerprints = BTreeMap<String, u64>;

/// Hashes a heightmap's decoded samples, so that a file saved again with the same heights still
/// matches.
pub(crate) fn hash_heights(width: usize, values: &[f32]) -> u64 {
    // Missing samples are NaN, and every NaN must hash alike.
    let bits = |value: &f32| if value.is_nan() { -1 } else { i64::from(value.to_bits()) };
    values.iter().map(bits).fold(Seed(width as u64), Seed::with).0
}

/// Reads the fingerprints from the save at `path`. A preset, a plain recipe or an unreadable file
/// has none.
pub(crate) fn read_from_save(path: &Path) -> Fingerprints {
    #[derive(Deserialize)]
    struct Save {
        heightmaps: Fingerprints,
    }
    let is_preset =
        PRESETS.iter().any(|preset| text::same_name(preset.name, &path.to_string_lossy()));
    if is_preset || !path.is_file() {
        return Fingerprints::new();
    }
    let ron = File::open(path).and_then(|file| text::read(file, MAX_FILE_MIB)).unwrap_or_default();
    if !ron.contains("heightmaps") {
        return Fingerprints::new();
    }
    ron::from_str::<Save>(&ron).map(|save| save.heightmaps).unwrap_or_default()
}

/// The paths that are in both sets, with different fingerprints.
pub(crate) fn changed_files(saved: &Fingerprints, now: &Fingerprints) -> Vec<String> {
    let differs = |(file, hash): &(&String, &u64)| now.get(*file).is_some_and(|now| now != *hash);
    saved.iter().filter(differs).map(|(file, _)| file.clone()).collect()
}
