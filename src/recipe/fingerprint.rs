//! Tells whether the heightmaps that a save names still hold the heights that it was played on.

use std::{collections::BTreeMap, fs::File, path::Path};

use serde::Deserialize;

use super::{PRESETS, file::MAX_FILE_MIB};
use crate::{io::text, noise::Seed};

/// For each heightmap's path, a hash of its heights.
pub(crate) type Fingerprints = BTreeMap<String, u64>;

/// Hashes the heights that were read, so a file that is saved again with the same ones still matches.
pub(crate) fn of_heights(width: usize, values: &[f32]) -> u64 {
    // Gaps have one pattern of bits here, whichever they have in the file.
    let bits = |value: &f32| if value.is_nan() { -1 } else { i64::from(value.to_bits()) };
    values.iter().map(bits).fold(Seed(width as u64), Seed::with).0
}

/// Those that a save holds. A preset, a plain recipe or a file that cannot be read has none.
pub(crate) fn in_save(path: &Path) -> Fingerprints {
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
    let save = ron.contains("heightmaps").then(|| ron::from_str::<Save>(&ron).ok());
    save.flatten().map(|save| save.heightmaps).unwrap_or_default()
}

/// The files whose heights are no longer as they were saved.
pub(crate) fn changed(saved: &Fingerprints, now: &Fingerprints) -> Vec<String> {
    let differs = |(file, hash): &(&String, &u64)| now.get(*file).is_some_and(|now| now != *hash);
    saved.iter().filter(differs).map(|(file, _)| file.clone()).collect()
}
