//! The units of length that files name.

/// In metres.
pub(crate) const FOOT: f64 = 0.3048;
pub(crate) const US_SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// The metres in a unit of length, by any of the names that files give it.
pub(super) fn metres_in(unit: &str) -> Option<f64> {
    let letters: String = unit.chars().filter(char::is_ascii_alphabetic).collect();
    let name = letters.to_lowercase().replace("meter", "metre").replace("feet", "foot");
    Some(match name.as_str() {
        "m" | "metre" | "metres" => 1.0,
        "dm" | "decimetre" | "decimetres" => 0.1,
        "cm" | "centimetre" | "centimetres" => 0.01,
        "mm" | "millimetre" | "millimetres" => 0.001,
        "km" | "kilometre" | "kilometres" => 1000.0,
        "ft" | "foot" | "internationalfoot" | "footinternational" => FOOT,
        "usft" | "ftus" | "footus" | "usfoot" | "ussurveyfoot" | "surveyfoot" => US_SURVEY_FOOT,
        "yd" | "yard" | "yards" => 3.0 * FOOT,
        "fathom" | "fathoms" => 6.0 * FOOT,
        _ => return None,
    })
}
