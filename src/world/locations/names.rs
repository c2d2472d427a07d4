//! Generates the names of villages and landmarks, from a stem and an ending.

use super::Square;
use glam::I64Vec2;

use crate::noise::{Seed, portable};

const STEMS: [&str; 64] = [
    "Alder", "Amber", "Ash", "Aspen", "Barley", "Beech", "Bram", "Briar", "Cald", "Clover", "Cold",
    "Cran", "Crow", "Dun", "Elder", "Elm", "Ember", "Fair", "Fallow", "Fen", "Fern", "Flint",
    "Fox", "Gale", "Glen", "Gorse", "Grey", "Hare", "Harrow", "Haw", "Hazel", "Heather", "Heron",
    "Holly", "Ivy", "Kestrel", "Lark", "Linden", "Long", "Marl", "Mill", "Moss", "Nettle", "Oak",
    "Otter", "Pine", "Plover", "Raven", "Reed", "Rook", "Rowan", "Rye", "Sedge", "Silver",
    "Sorrel", "Stone", "Swan", "Tansy", "Thistle", "Thorn", "Wether", "Willow", "Wren", "Yarrow",
];
const INLAND_ENDINGS: &[&str] =
    &["by", "ton", "stead", "wick", "field", "croft", "thorpe", "ley", "den", "combe", "garth"];
const WATERSIDE_ENDINGS: &[&str] =
    &["ford", "mere", "brook", "bank", "wade", "burn", "well", "strand"];

/// The first part of the name of a square's location, such as "Alder". No two squares of a kind share
/// one, unless they are eight or more squares apart.
pub(super) fn stem(square: &Square) -> &'static str {
    name_stem(square.world.location_stages.stages[square.stage].seed, square.cell)
}

/// The same for any lattice of squares, which has its own `seed`.
pub(in crate::world) fn name_stem(seed: Seed, cell: I64Vec2) -> &'static str {
    let shuffle = portable::index(seed, 1 << 16);
    let index_in_block = (cell.x & 7 | (cell.y & 7) << 3) as usize;
    // An odd multiplier permutes the 64 stems over each block of 8 × 8 squares.
    let multiplier = shuffle >> 8 & 63 | 17;
    let offset = shuffle & 63;
    STEMS[(index_in_block * multiplier + offset) % STEMS.len()]
}

/// Any one stem, chosen by a derived seed.
pub(in crate::world) fn random_stem(seed: Seed) -> &'static str {
    STEMS[portable::index(seed, STEMS.len())]
}

/// The name of a village, such as "Alderford".
pub(super) fn village_name(stem: &str, seed: Seed, is_by_water: bool) -> String {
    let endings = if is_by_water { WATERSIDE_ENDINGS } else { INLAND_ENDINGS };
    with_ending(stem, seed, endings)
}

/// A stem with one of some endings.
pub(super) fn with_ending(stem: &str, seed: Seed, endings: &[&str]) -> String {
    let first = portable::index(seed.named("name"), endings.len());
    // Skips an ending that would double a letter: "Kestrelley" is hard to read.
    let ending = endings.iter().cycle().skip(first).find(|ending| !stem.ends_with(&ending[..1]));
    format!("{stem}{}", ending.unwrap_or(&""))
}
