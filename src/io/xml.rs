//! The short XML texts in which GDAL describes a raster.

/// Parses XML, unless it is malformed or nested so deeply that parsing could overflow the stack.
pub(crate) fn parse(text: &str) -> Option<roxmltree::Document<'_>> {
    const DEEPEST: usize = 64;
    let mut depth = 0_usize;
    for tag in text.split('<').skip(1) {
        let is_empty = tag.split_once('>').is_some_and(|(inside, _)| inside.ends_with('/'));
        match tag.chars().next() {
            Some('/') => depth = depth.saturating_sub(1),
            Some('!' | '?') => {}
            _ => depth += usize::from(!is_empty),
        }
        if depth > DEEPEST {
            return None;
        }
    }
    roxmltree::Document::parse(text).ok()
}
