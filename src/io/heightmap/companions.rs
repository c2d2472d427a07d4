//! The small files beside a heightmap that say what it means: a world file, a `.prj`, a `.hdr`,
//! GDAL's `.aux.xml`, and the `.json` of Landloom's own export.

use std::collections::HashMap;

use glam::DVec2;
use serde::Deserialize;

use super::{
    Address, Crs, Linear, Metadata, Plane, RawLayout, SampleType, metadata, units::metres_in,
};
use crate::io::Cause;

impl Metadata {
    /// Adds what the companions of a file say to what it says itself. As in GDAL, an `.aux.xml`
    /// overrules the file, and the file overrules the rest. `band` counts from 0.
    pub fn with_companions(self, address: &Address, band: usize) -> Result<Self, Cause> {
        let read = |endings: &[&str], parse: &dyn Fn(&str) -> Option<Self>| -> Result<_, Cause> {
            let Some(file) = endings.iter().find_map(|ending| address.companion(ending)) else {
                return Ok(Self::default());
            };
            let parsed = file.read_text().ok().as_deref().and_then(parse);
            Ok(parsed.ok_or(format!("{file}, beside it, cannot be read; mend it or move it"))?)
        };
        let extension = address.extension();
        let [short, long] = world_file_extensions(&extension);
        let projection = |text: &str| Some(Self { crs: Crs::from_text(text), ..Self::default() });
        // Any program may have left a `.json` of the same name, so a strange one is no error.
        let export = read(&["json"], &from_export_json).unwrap_or_default();
        let header = if super::is_raw_name(address) { &["hdr"][..] } else { &[] };
        Ok(read(&[&format!("{extension}.aux.xml")], &|text| from_aux_xml(text, band))?
            .or(self)
            .or(read(&[&short, &long, "wld"], &from_world_file)?)
            .or(read(header, &from_header_file)?)
            .or(read(&["prj"], &projection)?)
            .or(export))
    }
}

/// `tfw` and `tifw` for `tif`, and likewise for any other picture.
fn world_file_extensions(extension: &str) -> [String; 2] {
    let ends = extension.chars().next().into_iter().chain(extension.chars().last());
    [ends.chain(['w']).collect(), format!("{extension}w")]
}

/// Six numbers: the step of a column, the step of a row, and the middle of the first sample.
fn from_world_file(text: &str) -> Option<Metadata> {
    let numbers = text.split_whitespace().map(|word| word.replace(',', ".").parse::<f64>().ok());
    let numbers: Vec<f64> = numbers.take(6).collect::<Option<_>>()?;
    let &[across, down, middle] = numbers.as_chunks::<2>().0 else { return None };
    let [across, down, middle] = [across, down, middle].map(DVec2::from);
    let transform = metadata::transform(across, down, middle - 0.5 * (across + down))?;
    Some(Metadata { transform: Some(transform), ..Metadata::default() })
}

/// GDAL's persistent auxiliary metadata (PAM).
fn from_aux_xml(text: &str, band: usize) -> Option<Metadata> {
    fn child<'a>(parent: roxmltree::Node<'a, '_>, name: &str) -> Option<&'a str> {
        Some(parent.children().find(|node| node.has_tag_name(name))?.text()?.trim())
    }
    let document = crate::io::xml::parse(text)?;
    let root = document.root_element();
    let transform = child(root, "GeoTransform").and_then(|list| {
        let numbers = list.split(',').map(|word| word.trim().parse::<f64>().ok());
        let [x, across_x, down_x, y, across_y, down_y] = numbers.collect::<Option<Vec<_>>>()?[..]
        else {
            return None;
        };
        metadata::transform((across_x, across_y).into(), (down_x, down_y).into(), (x, y).into())
    });
    let band_name = (band + 1).to_string();
    let band = root.children().find(|node| node.attribute("band") == Some(&band_name));
    let number = |name| child(band?, name)?.parse::<f64>().ok();
    let height_unit = band.and_then(|band| metres_in(child(band, "UnitType")?));
    let crs = child(root, "SRS").map(Crs::from_text).unwrap_or_default();
    Some(Metadata {
        transform,
        crs: Crs { height_unit, ..Crs::default() }.or(crs),
        scale: Linear::stated(number("Scale"), number("Offset")),
        no_data: number("NoDataValue").map(|number| number as f32),
        ..Metadata::default()
    })
}

/// The `.hdr` of an ESRI `.bil` or `.flt`, which has a key and a value on each line.
fn from_header_file(text: &str) -> Option<Metadata> {
    let text = text.to_lowercase();
    let fields: HashMap<_, _> =
        text.lines().filter_map(|line| line.trim().split_once(char::is_whitespace)).collect();
    let word = |key| fields.get(key).map(|value| value.trim());
    let number = |key| word(key)?.parse::<f64>().ok();
    if number("nbands").is_some_and(|bands| bands != 1.0) {
        return None;
    }
    let sample = match (word("pixeltype"), word("nbits")) {
        (Some("signedint"), Some("8")) => SampleType::I8,
        (_, Some("8")) => SampleType::U8,
        (Some("unsignedint"), Some("16")) => SampleType::U16,
        (_, Some("16")) => SampleType::I16,
        (Some("signedint"), Some("32")) => SampleType::I32,
        (Some("unsignedint"), Some("32")) => SampleType::U32,
        (_, Some("32") | None) => SampleType::F32,
        _ => return None,
    };
    let big_endian = word("byteorder").is_some_and(|order| order.starts_with('m'));
    let (columns, rows) = (number("ncols")?, number("nrows")?);
    let pair = |x, y| Some(DVec2::new(number(x)?, number(y)?));
    let transform = pair("xdim", "ydim").or(pair("cellsize", "cellsize")).and_then(|cell| {
        let half = DVec2::new(0.5, -0.5) * cell;
        let from_top = pair("ulxmap", "ulymap").map(|middle| middle - half);
        let south_west = pair("xllcenter", "yllcenter").map(|middle| middle - 0.5 * cell);
        let from_bottom = south_west.or(pair("xllcorner", "yllcorner")).unwrap_or_default();
        metadata::north_up(cell, from_top.unwrap_or(from_bottom + DVec2::Y * rows * cell))
    });
    Some(Metadata {
        transform,
        no_data: number("nodata").or(number("nodata_value")).map(|number| number as f32),
        raw: Some(RawLayout { sample, big_endian, columns: columns as u32 }),
        ..Metadata::default()
    })
}

/// The figures that `export` writes beside a heightmap.
fn from_export_json(text: &str) -> Option<Metadata> {
    #[derive(Deserialize)]
    struct Figures {
        min: Option<f64>,
        max: Option<f64>,
        cell: Option<f64>,
        generator: Option<String>,
        size: Option<u32>,
        /// The X and Z of the first sample.
        north_west: Option<[f64; 2]>,
    }
    let Figures { min, max, cell, generator, size, north_west } =
        serde_json::from_str(text).ok()?;
    let figures = Metadata { range: min.zip(max), cell, ..Metadata::default() };
    if generator.as_deref() != Some("landloom") {
        return Some(figures);
    }
    let transform = cell.zip(north_west).and_then(|(cell, [x, z])| {
        metadata::north_up(DVec2::splat(cell), DVec2::new(x - 0.5 * cell, 0.5 * cell - z))
    });
    Some(Metadata {
        transform,
        crs: Crs { plane: Some(Plane::METRES), height_unit: Some(1.0), ..Crs::default() },
        raw: size.map(|columns| RawLayout { sample: SampleType::U16, big_endian: false, columns }),
        ..figures
    })
}
