//! Names for places.

use super::Square;
use crate::noise::portable;

const STEMS: [&str; 64] = [
    "Alder", "Amber", "Ash", "Aspen", "Barley", "Beech", "Bram", "Briar", "Cald", "Clover", "Cold",
    "Cran", "Crow", "Dun", "Elder", "Elm", "Ember", "Fair", "Fallow", "Fen", "Fern", "Flint",
    "Fox", "Gale", "Glen", "Gorse", "Grey", "Hare", "Harrow", "Haw", "Hazel", "Heather", "Heron",
    "Holly", "Ivy", "Kestrel", "Lark", "Linden", "Long", "Marl", "Mill", "Moss", "Nettle", "Oak",
    "Otter", "Pine", "Plover", "Raven", "Reed", "Rook", "Rowan", "Rye", "Sedge", "Silver",
    "Sorrel", "Stone", "Swan", "Tansy", "Thistle", "Thorn", "Wether", "Willow", "Wren", "Yarrow",
];
const INLAND: &[&str] =
    &["by", "ton", "stead", "wick", "field", "croft", "thorpe", "ley", "den", "combe", "garth"];
const WATERSIDE: &[&str] = &["ford", "mere", "brook", "bank", "wade", "burn", "well", "strand"];

/// No two squares of a kind share one, unless they are eight or more apart.
pub(super) fn stem(square: &Square) -> &'static str {
    let shuffle = portable::index(square.world.sites.stages[square.stage].seed, 1 << 16);
    let place = (square.cell.x & 7 | (square.cell.y & 7) << 3) as usize;
    // An odd multiplier gives each place another stem.
    STEMS[(place * (shuffle >> 8 & 63 | 17) + (shuffle & 63)) % STEMS.len()]
}

pub(super) fn village(square: &Square, is_by_water: bool) -> String {
    let (stem, endings) = (stem(square), if is_by_water { WATERSIDE } else { INLAND });
    let from = portable::index(square.seed.named("name"), endings.len());
    // "Kestrelley" is hard to read.
    let mut sayable = endings.iter().cycle().skip(from).filter(|end| !stem.ends_with(&end[..1]));
    format!("{stem}{}", sayable.next().unwrap_or(&""))
}
