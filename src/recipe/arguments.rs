//! Parses the numbers that a user types after a flag.

use std::ops::RangeInclusive;

use glam::DVec2;

use super::Span;

/// Parses two numbers with a comma between them, each within its own range.
pub(crate) fn parse_pair(
    text: &str,
    [first_range, second_range]: [RangeInclusive<f64>; 2],
) -> Result<DVec2, String> {
    let [first, second] = text.split(',').collect::<Vec<_>>()[..] else {
        return Err("expected two numbers with a comma between them, like 120,-45.5".into());
    };
    Ok(DVec2::new(number_parser(first_range)(first)?, number_parser(second_range)(second)?))
}

/// A parser of one number within `range`.
pub(crate) fn number_parser(
    range: RangeInclusive<f64>,
) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let text = text.trim();
        match text.parse() {
            Ok(value) if range.contains(&value) => Ok(value),
            Ok(_) => {
                Err(format!("{text} is out of range; use {} to {}", range.start(), range.end()))
            }
            Err(_) => Err(format!("{text:?} is not a number")),
        }
    }
}

/// Parses `MIN,MAX`: two heights in metres, the lower first.
pub(crate) fn parse_height_range(text: &str) -> Result<Span, String> {
    let [min, max] = parse_pair(text, [-1e5..=1e5, -1e5..=1e5])?.as_vec2().to_array();
    if min < max { Ok(Span(min, max)) } else { Err("write the lower height first".into()) }
}
