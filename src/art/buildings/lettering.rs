//! Capital letters for signs, as strokes on a grid that is 4 wide and 6 high.

use glam::{Vec2, Vec3, vec2};

use crate::art::{ModelMesh, model_mesh::VertexMaterial};

/// In grid units.
const LETTER_HEIGHT: f32 = 6.0;
const LETTER_ADVANCE: f32 = 5.8;
const STROKE_WIDTH: f32 = 0.95;

/// The strokes of A to Z, parted by spaces. Each is a run of points, as a digit for X and one for Y.
const STROKES: [&str; 26] = [
    "002640 1232",
    "00063645443303 3342413000",
    "4536160501103041",
    "00062644422000",
    "46060040 0333",
    "460600 0333",
    "45361605011030414323",
    "0006 4046 0343",
    "2026 1030 1636",
    "4641301001",
    "0006 460340",
    "060040",
    "0006224640",
    "00064046",
    "100105163645413010",
    "00063645443303",
    "100105163645413010 2240",
    "00063645443303 2340",
    "453616050413334241301001",
    "2026 0646",
    "060110304146",
    "062046",
    "0610243046",
    "0046 0640",
    "062346 2320",
    "06460040",
];

/// How many times as wide as it is high a text is.
pub(super) fn aspect_ratio(text: &str) -> f32 {
    text.chars().count() as f32 * LETTER_ADVANCE / LETTER_HEIGHT
}

/// Adds a text that faces +Z, centred on `centre` and `height` metres tall. Anything but a letter is a space.
pub(super) fn add_text(
    mesh: &mut ModelMesh,
    text: &str,
    centre: Vec3,
    height: f32,
    paint: VertexMaterial,
) {
    let unit = height / LETTER_HEIGHT;
    let corner = centre.truncate() - 0.5 * height * vec2(aspect_ratio(text), 1.0);
    for (column, letter) in
        text.chars().enumerate().filter(|(_, letter)| letter.is_ascii_alphabetic())
    {
        let left = (column as f32 + 0.15) * LETTER_ADVANCE;
        for stroke in STROKES[letter.to_ascii_uppercase() as usize - 'A' as usize].split(' ') {
            let digits = stroke
                .as_bytes()
                .chunks(2)
                .map(|pair| Vec2::from([0, 1].map(|at| f32::from(pair[at] - b'0'))));
            let points: Vec<_> =
                digits.map(|point| corner + (point + Vec2::X * left) * unit).collect();
            for ends in points.windows(2) {
                let ahead = (ends[1] - ends[0]).normalize() * 0.5 * STROKE_WIDTH * unit;
                let [from, to] = [ends[0] - 0.7 * ahead, ends[1] + 0.7 * ahead];
                let side = ahead.perp();
                mesh.add_polygon(
                    &[from - side, to - side, to + side, from + side].map(|at| at.extend(centre.z)),
                    paint,
                );
            }
        }
    }
}
