//! Worlds written to files: maps, heightmaps, masks, tables of objects, and glTF.
//!
//! `job` describes an export, and `run` hands it tile by tile to the writer of its format.

mod error;
mod glb;
mod heightmap;
pub(crate) mod job;
pub(crate) mod map;
mod masks;
mod objects;
mod raster;
mod run;
mod sidecar;
pub(crate) mod symbols;
mod tile;

use error::ExportError;
use raster::ProgressCallback;
pub(crate) use raster::RasterArea;
