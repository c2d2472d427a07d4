//! Worlds written to files: maps, heightmaps, masks, tables of objects, and glTF.

mod glb;
mod heightmap;
pub(crate) mod job;
pub(crate) mod map;
mod masks;
mod objects;
mod raster;
mod sidecar;
pub(crate) mod symbols;
mod tile;

pub(crate) use crate::io::output::{OutputFile, WriteError, rename};
use job::ExportError;
pub(crate) use raster::{Area, Progress};
pub(crate) use sidecar::Sidecar;
