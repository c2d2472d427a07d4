//! What the tags of GeoTIFF (OGC 19-008r4) and of GDAL say a TIFF's numbers mean.

use glam::{DAffine2, DVec2};

use super::directory::{Directory, tag};
use crate::io::{
    heightmap::{
        Crs, Linear, Metadata, Plane, crs::metres_in_epsg_unit, metadata, units::metres_in,
    },
    xml,
};

/// The numbers of the keys that are read.
mod key {
    pub const MODEL_TYPE: u64 = 1024;
    pub const RASTER_TYPE: u64 = 1025;
    pub const GEOGRAPHIC_CRS: u64 = 2048;
    pub const ANGULAR_UNITS: u64 = 2054;
    pub const PROJECTED_CRS: u64 = 3072;
    pub const PROJECTION_METHOD: u64 = 3075;
    pub const LINEAR_UNITS: u64 = 3076;
    pub const LINEAR_UNIT_SIZE: u64 = 3077;
    pub const STANDARD_PARALLEL: u64 = 3078;
    pub const VERTICAL_CRS: u64 = 4096;
    pub const VERTICAL_UNITS: u64 = 4099;
}

/// Values of those keys.
const MODEL_GEOGRAPHIC: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const METHOD_MERCATOR: u16 = 7;
const METHOD_EQUIRECTANGULAR: u16 = 17;
const USER_DEFINED: u16 = 32767;

/// The directory of GeoKeys. Each entry is a key, the tag that holds its value, a count, and the
/// value itself or its index in that tag.
struct Keys {
    entries: Vec<u64>,
    doubles: Vec<f64>,
}

/// `band` counts from 0.
pub(super) fn metadata(tags: &Directory, band: usize) -> Metadata {
    let keys = Keys {
        entries: tags.numbers(tag::GEO_KEY_DIRECTORY),
        doubles: tags.doubles(tag::GEO_DOUBLE_PARAMS),
    };
    let mut transform = transform(tags);
    if keys.code(key::RASTER_TYPE) == Some(PIXEL_IS_POINT) {
        transform = transform.map(|own| own * DAffine2::from_translation(DVec2::splat(-0.5)));
    }
    // ArcGIS puts WKT in a citation when the keys cannot express its system.
    let citations = tags.text(tag::GEO_ASCII_PARAMS);
    let esri = citations.split_once("ESRI PE String =").map(|(_, wkt)| Crs::from_text(wkt));
    let crs = keys.crs().or(esri.unwrap_or_default());
    let scale = keys.code(key::VERTICAL_CRS).and_then(|_| vertical_scale(tags));
    let of_geotiff = Metadata { transform, crs, scale, ..Metadata::default() };
    gdal_metadata(&tags.text(tag::GDAL_METADATA), band).unwrap_or_default().or(of_geotiff)
}

/// The number that marks a gap.
pub(super) fn no_data(tags: &Directory) -> Option<f32> {
    let number: f64 = tags.text(tag::GDAL_NO_DATA).replace(',', ".").parse().ok()?;
    Some(number as f32)
}

/// From a scale and a tie point, from a matrix, or from three or more tie points alone.
fn transform(tags: &Directory) -> Option<DAffine2> {
    let tie_points = tags.doubles(tag::MODEL_TIEPOINT);
    let ties = tie_points.as_chunks::<6>().0.iter();
    let ties: Vec<_> = ties
        .map(|&[column, row, _, x, y, _]| (DVec2::new(column, row), DVec2::new(x, y)))
        .collect();
    if let [east, south, ..] = tags.doubles(tag::MODEL_PIXEL_SCALE)[..] {
        let (pixel, place) = ties.first().copied().unwrap_or_default();
        return metadata::north_up((east, south).into(), place - pixel * DVec2::new(east, -south));
    }
    if let [across_x, down_x, _, x, across_y, down_y, _, y, ..] =
        tags.doubles(tag::MODEL_TRANSFORMATION)[..]
    {
        return metadata::transform(
            (across_x, across_y).into(),
            (down_x, down_y).into(),
            (x, y).into(),
        );
    }
    let [first, second, .., last] = ties[..] else { return None };
    let frame = |[a, b, c]: [DVec2; 3]| metadata::transform(b - a, c - a, a);
    Some(frame([first.1, second.1, last.1])? * frame([first.0, second.0, last.0])?.inverse())
}

/// The scale and offset of heights that the scale and the tie point give along their third axis.
fn vertical_scale(tags: &Directory) -> Option<Linear> {
    let scale = *tags.doubles(tag::MODEL_PIXEL_SCALE).get(2)?;
    let [_, _, number, _, _, height, ..] = tags.doubles(tag::MODEL_TIEPOINT)[..] else {
        return None;
    };
    Linear::stated(Some(scale), Some(height - number * scale))
}

/// A band's scale, offset and unit, which GDAL keeps as XML.
fn gdal_metadata(text: &str, band: usize) -> Option<Metadata> {
    let document = xml::parse(text)?;
    let sample = band.to_string();
    let item = |names: &[&str]| {
        let is_wanted = |node: &roxmltree::Node| {
            let name = node.attribute("role").or(node.attribute("name")).unwrap_or_default();
            names.iter().any(|wanted| wanted.eq_ignore_ascii_case(name))
                && node.attribute("sample").is_none_or(|own| own == sample)
        };
        document.descendants().find(is_wanted)?.text().map(str::trim)
    };
    let number = |name| item(&[name])?.parse().ok();
    let height_unit = item(&["unittype", "units", "unit"]).and_then(metres_in);
    Some(Metadata {
        scale: Linear::stated(number("scale"), number("offset")),
        crs: Crs { height_unit, ..Crs::default() },
        ..Metadata::default()
    })
}

impl Keys {
    /// The value of a key that is held in the tag `location`, where 0 is the directory itself.
    fn find(&self, key: u64, location: u64) -> Option<u64> {
        let mut entries = self.entries.as_chunks::<4>().0.iter().skip(1);
        entries.find(|entry| entry[..2] == [key, location]).map(|entry| entry[3])
    }

    /// A key's code, unless it is undefined or a user's own.
    fn code(&self, key: u64) -> Option<u16> {
        self.find(key, 0).map(|code| code as u16).filter(|code| (1..USER_DEFINED).contains(code))
    }

    fn double(&self, key: u64) -> Option<f64> {
        self.doubles.get(self.find(key, tag::GEO_DOUBLE_PARAMS)? as usize).copied()
    }

    fn crs(&self) -> Crs {
        let code = self.code(key::PROJECTED_CRS).or(self.code(key::GEOGRAPHIC_CRS));
        let height_unit = self.code(key::VERTICAL_UNITS).and_then(metres_in_epsg_unit);
        let vertical = self.code(key::VERTICAL_CRS).map(Crs::from_vertical_epsg);
        Crs { plane: self.plane(), code, height_unit, is_depth: false }
            .or(vertical.unwrap_or_default())
    }

    fn plane(&self) -> Option<Plane> {
        if self.code(key::MODEL_TYPE) == Some(MODEL_GEOGRAPHIC) {
            return Some(Plane::Geographic(match self.code(key::ANGULAR_UNITS) {
                Some(9101) => 1.0_f64.to_degrees(),
                Some(9103) => 1.0 / 60.0,
                Some(9104) => 1.0 / 3600.0,
                Some(9105 | 9106) => 0.9,
                _ => 1.0,
            }));
        }
        let is_true_at_equator =
            self.double(key::STANDARD_PARALLEL).is_none_or(|latitude| latitude == 0.0);
        let of_system = match self.code(key::PROJECTION_METHOD).filter(|_| is_true_at_equator) {
            Some(METHOD_MERCATOR) => Some(Plane::Mercator),
            Some(METHOD_EQUIRECTANGULAR) => Some(Plane::Equirectangular),
            _ => self.code(key::PROJECTED_CRS).and_then(Plane::from_epsg),
        };
        let unit = self.code(key::LINEAR_UNITS).and_then(metres_in_epsg_unit);
        match of_system {
            Some(Plane::Mercator | Plane::Equirectangular) => of_system,
            // A unit that the file states overrules that of its system.
            _ => unit.or(self.double(key::LINEAR_UNIT_SIZE)).map(Plane::Projected).or(of_system),
        }
    }
}
