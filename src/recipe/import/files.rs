//! Finds the files that are to be imported, and reads their headers.

use std::path::{Path, PathBuf};

use glam::I64Vec2;

use super::{ImportOptions, Report, raw_layout};
use crate::io::{
    Cause,
    heightmap::{
        Address, Header, Metadata, Pixel, RasterError, RawLayout, Source, Window,
        is_heightmap_name, is_raw_name, limits,
    },
};

/// One file of heights.
pub(super) struct Input {
    pub address: Address,
    pub header: Header,
    /// What it and its companions say.
    pub metadata: Metadata,
    pub raw: RawLayout,
    band: Option<usize>,
    /// The column and row of its first sample in a set of tiles.
    pub at: I64Vec2,
}

impl Input {
    /// Where it lies in its set of tiles.
    pub fn window(&self) -> Window {
        Window::new(self.at, self.header.size)
    }

    /// The pixels of a small window of the file, row by row.
    pub fn pixels(&self, window: Window) -> Result<Vec<Pixel>, RasterError> {
        Source::open(&self.address, self.band, self.raw)?.pixels(window)
    }
}

/// Opens every file that the paths lead to, in the order of their names. There is at least one.
pub(super) fn open(
    paths: &[PathBuf],
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Vec<Input>, Cause> {
    let mut addresses = Vec::new();
    for path in paths {
        let named = |cause| Address::on_disk(path).error(cause);
        addresses.extend(heightmaps_at(path, options.entry.as_deref()).map_err(named)?);
    }
    if addresses.len() > 1 {
        drop_companions(&mut addresses);
    }
    addresses.sort_by_key(Address::to_string);
    addresses.dedup();
    if !(1..=limits::TILES).contains(&addresses.len()) {
        return Err(format!(
            "there are {} files of heights; use 1 to {}",
            addresses.len(),
            limits::TILES
        )
        .into());
    }

    let band = options.band.map(|band| band as usize - 1);
    let mut inputs: Vec<Input> = Vec::new();
    for address in addresses {
        let companions = |own: Metadata| {
            own.with_companions(&address, band.unwrap_or(0)).map_err(|cause| address.error(cause))
        };
        let raw = match inputs.first() {
            Some(first) => first.raw,
            None if is_raw_name(&address) => {
                let stated = companions(Metadata::default())?.raw;
                raw_layout::find(&address, stated, options, report)
                    .map_err(|cause| address.error(cause))?
            }
            None => RawLayout::default(),
        };
        let header = Source::open(&address, band, raw)?.header;
        let metadata = companions(header.metadata.clone())?;
        inputs.push(Input { address, header, metadata, raw, band, at: I64Vec2::ZERO });
    }
    describe(&inputs[0], options, report);
    Ok(inputs)
}

fn describe(input: &Input, options: &ImportOptions, report: &mut Report) {
    let Header { format, numbers, bands, is_colour, .. } = &input.header;
    // The layout of a raw file has been reported as it was found.
    if !is_raw_name(&input.address) {
        report.state(
            "encoding",
            format!("{format}, {numbers}{}", if *is_colour { " colour" } else { "" }),
        );
        if options.size.is_some() || options.samples.is_some() || options.byte_order.is_some() {
            report.warn("this file has a header, so --size, --samples and --byte-order do nothing");
        }
    }
    match options.band {
        Some(band) => report.state("band", format!("{band} of {bands}")),
        // An EXR of heights repeats them in red, green and blue.
        None if *bands > 1 && !is_colour && !(format == "EXR" && *bands == 3) => {
            report.guess("band", format!("1 of {bands}"), "heights usually come first", "--band");
        }
        None => {}
    }
}

/// The file at a path, or the heightmaps in a folder or an archive.
fn heightmaps_at(path: &Path, entry: Option<&str>) -> Result<Vec<Address>, Cause> {
    let address = Address::on_disk(path);
    let mut inside = if path.is_dir() {
        let mut inside = Vec::new();
        for child in path.read_dir()? {
            let child = Address::on_disk(child?.path());
            inside.extend(if child.is_zip() { child.entries()? } else { vec![child] });
        }
        inside
    } else if address.is_zip() {
        address.entries()?
    } else {
        return Ok(vec![address]);
    };
    inside.retain(|file| match entry {
        Some(part) => file.name().to_string_lossy().contains(part),
        None => is_heightmap_name(file),
    });
    // Downloads often hold a preview picture beside the heights.
    let is_preview = |file: &Address| ["png", "jpg", "jpeg"].contains(&file.extension().as_str());
    if inside.iter().any(|file| is_heightmap_name(file) && !is_preview(file)) {
        inside.retain(|file| !is_preview(file));
    }
    match (inside.is_empty(), entry) {
        (true, Some(part)) => Err(format!("no file in it has {part:?} in its name").into()),
        (true, None) => {
            Err("no file in it is named as a heightmap; choose one with --entry".into())
        }
        (false, _) => Ok(inside),
    }
}

/// A pattern such as `land_x*` also matches the files that describe the tiles.
fn drop_companions(addresses: &mut Vec<Address>) {
    const COMPANIONS: [&str; 13] = [
        "json", "xml", "prj", "hdr", "msk", "ovr", "ron", "wld", "tfw", "tifw", "pgw", "pngw",
        "jgw",
    ];
    addresses.retain(|address| !COMPANIONS.contains(&address.extension().as_str()));
}
