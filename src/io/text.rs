//! Reads text in any common encoding, and matches the names that users type.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads all of `source` as UTF-8, UTF-16 or Windows-1252, with line endings changed to `\n`. Fails
/// if it is binary, or over `limit_mib` mebibytes.
pub fn read(source: impl Read, limit_mib: u64) -> io::Result<String> {
    let limit = limit_mib << 20;
    let mut bytes = Vec::new();
    source.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        let problem = format!("it is larger than the limit of {limit_mib} MiB");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, problem));
    }
    // `decode` lets a byte-order mark overrule the guess.
    let (text, _, has_errors) = guess_encoding(&bytes).decode(&bytes);
    if has_errors || text.contains('\0') {
        return Err(io::Error::new(io::ErrorKind::InvalidData, "it is not text; save it as UTF-8"));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Guesses the encoding of text with no byte-order mark. UTF-16 shows by the zero byte in a first
/// character that is ASCII.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// Whether two names are equal, ignoring letter case and surrounding spaces.
pub fn same_name(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

/// The end of an error message about an unknown name: "did you mean ...?" if one of `names` is
/// close to `wrong`, or else a list of them all.
pub fn hint<'a>(wrong: &str, names: impl Iterator<Item = &'a str> + Clone) -> String {
    const MIN_SIMILARITY: f64 = 0.8;
    let similarity = |name: &str| strsim::jaro_winkler(&wrong.to_lowercase(), &name.to_lowercase());
    match names.clone().max_by(|a, b| similarity(a).total_cmp(&similarity(b))) {
        Some(best) if similarity(best) >= MIN_SIMILARITY => format!("did you mean {best:?}?"),
        _ => format!("the choices are {}", names.collect::<Vec<_>>().join(", ")),
    }
}
