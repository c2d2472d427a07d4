//! Where a file is: on disk, in a zip archive, or packed by gzip.

use std::{
    fs::{self, File},
    io::{self, BufReader, Read, Seek, SeekFrom},
    path::{Path, PathBuf},
};

use flate2::read::GzDecoder;
use zip::ZipArchive;

use super::{RasterError, limits::UNZIPPED_MIB};
use crate::io::{Cause, damaged, text};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Address {
    pub path: PathBuf,
    /// The file's name inside the zip archive at `path`. Otherwise it is empty.
    pub entry: String,
}

impl Address {
    pub fn on_disk(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), entry: String::new() }
    }

    pub fn is_zip(&self) -> bool {
        has_extension(&self.path, "zip")
    }

    /// Every file in this zip archive, but for the hidden ones that macOS adds.
    pub fn entries(&self) -> Result<Vec<Self>, Cause> {
        let archive = self.archive()?;
        let names = archive.file_names().filter_map(Result::ok);
        let shown = names.filter(|name| !name.ends_with('/') && !name.starts_with("__MACOSX"));
        Ok(shown.map(|name| Self { path: self.path.clone(), entry: name.into() }).collect())
    }

    /// The file's own name once it is unpacked, whose extension may tell its format.
    pub fn name(&self) -> PathBuf {
        if !self.entry.is_empty() {
            self.entry.clone().into()
        } else if has_extension(&self.path, "gz") {
            self.path.with_extension("")
        } else {
            self.path.clone()
        }
    }

    /// In lower case, and empty if there is none.
    pub fn extension(&self) -> String {
        self.name().extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Opens the file. A packed one is first unpacked to a temporary file, so that it can be sought in.
    pub fn open(&self) -> Result<File, Cause> {
        if self.is_zip() {
            if self.entry.is_empty() {
                return Err("it is an archive; `import` finds the heights inside it".into());
            }
            let mut archive = self.archive()?;
            let entry = archive.by_name(&self.entry)?;
            let length = entry.size();
            return unpack(entry, length);
        }
        let mut file = open_on_disk(&self.path)?;
        if !has_extension(&self.path, "gz") {
            return Ok(file);
        }
        // A gzip file ends with the length of what it holds.
        let mut length = [0; 4];
        file.seek(SeekFrom::End(-4)).and_then(|_| file.read_exact(&mut length)).map_err(damaged)?;
        file.rewind()?;
        unpack(GzDecoder::new(file), u32::from_le_bytes(length).into())
    }

    /// The file beside this one whose name has `ending` in place of its extension, if there is one.
    /// `ending` may be in either letter case.
    pub(super) fn companion(&self, ending: &str) -> Option<Self> {
        let endings = [ending.to_owned(), ending.to_uppercase()];
        let mut names = endings.into_iter().map(|ending| self.name().with_extension(ending));
        if !self.is_zip() {
            return names.find(|path| path.is_file()).map(Self::on_disk);
        }
        let entries = self.entries().ok()?;
        names.find_map(|name| entries.iter().find(|entry| entry.name() == name).cloned())
    }

    /// Reads a short text file.
    pub(super) fn read_text(&self) -> Result<String, Cause> {
        const LONGEST_MIB: u64 = 4;
        Ok(text::read(self.open()?, LONGEST_MIB)?)
    }

    /// An error that names this file.
    pub fn error(&self, cause: impl Into<Cause>) -> RasterError {
        RasterError { file: self.to_string(), cause: cause.into() }
    }

    fn archive(&self) -> Result<ZipArchive<BufReader<File>>, Cause> {
        ZipArchive::new(BufReader::new(open_on_disk(&self.path)?)).map_err(damaged)
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.entry.as_str() {
            "" => write!(formatter, "{}", self.path.display()),
            entry => write!(formatter, "{} in {}", entry.escape_debug(), self.path.display()),
        }
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Opens only a regular file, as a pipe or a device could block for ever.
fn open_on_disk(path: &Path) -> Result<File, Cause> {
    if !fs::metadata(path)?.is_file() {
        return Err("it is not a file".into());
    }
    Ok(File::open(path)?)
}

/// Copies a packed stream to a temporary file. It is held to the length that it declares.
fn unpack(packed: impl Read, length: u64) -> Result<File, Cause> {
    if length > UNZIPPED_MIB << 20 {
        let problem =
            format!("it unpacks to {} MiB, over the limit of {UNZIPPED_MIB}", length >> 20);
        return Err(format!("{problem}; unpack it first").into());
    }
    let mut file = tempfile::tempfile()?;
    let copied = io::copy(&mut packed.take(length + 1), &mut file);
    match copied {
        Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(error.into()),
        Err(error) => return Err(damaged(error)),
        Ok(copied) if copied != length => return Err(damaged("it is not as long as it says")),
        Ok(_) => file.rewind()?,
    }
    Ok(file)
}
