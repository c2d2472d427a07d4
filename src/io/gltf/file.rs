//! A `.gltf` or `.glb`, with the buffers and pictures that it names.

use std::{
    fs,
    io::Cursor,
    path::{Path, PathBuf},
};

use base64::{Engine, engine::general_purpose::STANDARD_NO_PAD};
use gltf::{
    Glb,
    json::{Index, Root, buffer::View, root::Get},
};

use super::material::Materials;
use crate::io::{Cause, damaged, decoded, picture};

/// The most that a model may be, and its buffers together.
const LARGEST_MIB: u64 = 128;

/// The extensions that a file may require. Those of materials and lights change only its shading.
const UNDERSTOOD: [&str; 5] = [
    "KHR_materials_",
    "KHR_lights_",
    "KHR_texture_transform",
    "KHR_mesh_quantization",
    "EXT_texture_webp",
];

pub(super) struct GltfFile {
    pub root: Root,
    pub materials: Materials,
    path: PathBuf,
    buffers: Vec<Vec<u8>>,
}

impl GltfFile {
    pub fn open(path: &Path) -> Result<Self, Cause> {
        let bytes = read_bytes(path)?;
        let (json, mut binary) = if bytes.starts_with(b"glTF") {
            let glb = decoded(|| Glb::from_slice(&bytes))?;
            (glb.json, glb.bin)
        } else {
            (bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).into(), None)
        };
        let invalid = |error: serde_json::Error| format!("it is not glTF 2.0 ({error})");
        let root: Root = serde_json::from_slice(&json).map_err(invalid)?;
        root.extensions_required.iter().try_for_each(|name| check_extension(name))?;

        let mut buffers = Vec::new();
        let mut total = 0;
        for buffer in &root.buffers {
            let bytes = match &buffer.uri {
                Some(uri) => fetch(path, uri)?,
                None => binary.take().unwrap_or_default().into_owned(),
            };
            total += bytes.len() as u64;
            if total > LARGEST_MIB << 20 {
                return Err(format!("its buffers hold more than {LARGEST_MIB} MiB").into());
            }
            buffers.push(bytes);
        }
        let materials = serde_json::from_slice(&json).map_err(invalid)?;
        Ok(Self { root, materials, path: path.into(), buffers })
    }

    /// An item of one of the file's lists. `noun` names its kind in the error.
    pub fn get<T>(&self, index: Index<T>, noun: &str) -> Result<&T, Cause>
    where
        Root: Get<T>,
    {
        self.root.get(index).ok_or_else(|| damaged(format!("it has no {noun} {}", index.value())))
    }

    /// The bytes of a buffer view.
    pub fn view(&self, index: Index<View>) -> Result<&[u8], Cause> {
        let view = self.get(index, "buffer view")?;
        let bytes = || {
            let start = usize::try_from(view.byte_offset.map_or(0, |offset| offset.0)).ok()?;
            self.buffers
                .get(view.buffer.value())?
                .get(start..)?
                .get(..usize::try_from(view.byte_length.0).ok()?)
        };
        bytes().ok_or_else(|| damaged("a buffer is shorter than its views"))
    }

    /// Knows a picture's format by its bytes, so it needs no `mimeType`.
    pub fn picture(&self, index: usize) -> Result<image::RgbaImage, Cause> {
        let image = self
            .root
            .images
            .get(index)
            .ok_or_else(|| damaged(format!("it has no image {index}")))?;
        let bytes = match (&image.uri, image.buffer_view) {
            (Some(uri), _) => fetch(&self.path, uri)?,
            (None, Some(view)) => self.view(view)?.to_vec(),
            (None, None) => return Err(damaged("an image has no data")),
        };
        let named = image.uri.as_ref().and_then(|uri| image::ImageFormat::from_path(uri).ok());
        picture::decode(Cursor::new(bytes), named)
            .map_err(|cause| format!("image {index}: {cause}").into())
    }
}

/// Refuses a required extension that is not read, and says how to do without it.
fn check_extension(name: &str) -> Result<(), String> {
    let (what, remedy) = match name {
        _ if UNDERSTOOD.iter().any(|start| name.starts_with(start)) => return Ok(()),
        "KHR_draco_mesh_compression" => (
            "Draco compression",
            "export it from Blender with Compression off, or run `gltf-transform copy IN OUT`",
        ),
        "EXT_meshopt_compression" | "KHR_meshopt_compression" => {
            ("meshopt compression", "run `gltf-transform copy IN OUT`")
        }
        "KHR_texture_basisu" => ("KTX2 textures", "run `gltf-transform ktxdecompress IN OUT`"),
        _ => ("an extension", "export it again without that"),
    };
    Err(format!("it needs {what} ({}), which is not read; {remedy}", name.escape_debug()))
}

/// Data held in a URI, or in the file that it names beside the model.
fn fetch(model: &Path, uri: &str) -> Result<Vec<u8>, Cause> {
    if let Some((_, encoded)) =
        uri.strip_prefix("data:").and_then(|data| data.split_once(";base64,"))
    {
        return STANDARD_NO_PAD.decode(encoded.trim_end_matches('=')).map_err(damaged);
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    read_bytes(&model.parent().unwrap_or(model).join(&*name)).map_err(|error| {
        let start: String = name.chars().take(200).collect();
        format!("{}: {error}", start.escape_debug()).into()
    })
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Cause> {
    let about = fs::metadata(path)?;
    if !about.is_file() || about.len() > LARGEST_MIB << 20 {
        return Err(format!("it is not a file of up to {LARGEST_MIB} MiB").into());
    }
    Ok(fs::read(path)?)
}
