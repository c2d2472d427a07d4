//! Output files that appear whole or not at all.

use std::{
    error::Error,
    fs::File,
    io::{BufWriter, Write},
    path::{Path, PathBuf},
};

use image::{ImageFormat, RgbImage, codecs::jpeg::JpegEncoder};
use tempfile::NamedTempFile;

type Cause = Box<dyn Error + Send + Sync>;

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub(crate) struct WriteError {
    path: PathBuf,
    cause: Cause,
}

/// A path that has been found writable, so that a bad one is refused before any slow work.
pub(crate) struct OutputFile(PathBuf);

impl OutputFile {
    pub fn new(path: &Path) -> Result<Self, WriteError> {
        let file = Self(path.into());
        file.draft().map_err(|cause| file.failed(cause))?;
        Ok(file)
    }

    /// Writes beside the target, then renames over it.
    pub fn write(
        self,
        contents: impl FnOnce(&mut BufWriter<&File>) -> Result<(), Cause>,
    ) -> Result<(), WriteError> {
        let attempt = || -> Result<(), Cause> {
            let draft = self.draft()?;
            let mut writer = BufWriter::new(draft.as_file());
            contents(&mut writer)?;
            writer.flush()?;
            drop(writer);
            draft.as_file().sync_all()?;
            draft.persist(&self.0).map_err(|error| error.error)?;
            Ok(())
        };
        attempt().map_err(|cause| self.failed(cause))
    }

    pub fn write_text(self, text: &str) -> Result<(), WriteError> {
        self.write(|file| Ok(file.write_all(text.as_bytes())?))
    }

    /// Writes a JPEG if the path ends that way, and otherwise a PNG.
    pub fn write_picture(self, picture: &RgbImage) -> Result<(), WriteError> {
        const JPEG_QUALITY: u8 = 86;
        let format = ImageFormat::from_path(&self.0);
        self.write(|file| match format {
            Ok(ImageFormat::Jpeg) => {
                Ok(picture.write_with_encoder(JpegEncoder::new_with_quality(file, JPEG_QUALITY))?)
            }
            _ => Ok(picture.write_to(file, ImageFormat::Png)?),
        })
    }

    fn draft(&self) -> Result<NamedTempFile, Cause> {
        let folder = self
            .0
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        if self.0.is_dir() {
            return Err("it is a folder".into());
        }
        if !folder.is_dir() {
            return Err(format!("there is no folder {}", folder.display()).into());
        }
        // Opened by hand, as `tempfile` would make it readable by its owner alone.
        Ok(tempfile::Builder::new()
            .prefix(".landloom")
            .make_in(folder, |path| File::create_new(path))?)
    }

    fn failed(&self, cause: Cause) -> WriteError {
        WriteError { path: self.0.clone(), cause }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept.txt");
        OutputFile::new(&path).unwrap().write_text("old").unwrap();
        let failed = OutputFile::new(&path).unwrap().write(|file| {
            file.write_all(&[0; 100_000])?;
            Err("the disk is full".into())
        });
        assert!(failed.unwrap_err().to_string().ends_with("kept.txt: the disk is full"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
