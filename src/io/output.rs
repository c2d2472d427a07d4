//! Atomic writing of output files: each appears whole or not at all.

use std::{
    error::Error,
    fs::{self, File},
    io::{self, BufWriter, ErrorKind, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use image::{ImageFormat, RgbImage, codecs::jpeg::JpegEncoder};
use tempfile::NamedTempFile;

type Cause = Box<dyn Error + Send + Sync>;

/// Why a file could not be written, with its path.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub(crate) struct WriteError {
    path: PathBuf,
    cause: Cause,
}

/// A path that has been found writable, so that a bad one is refused before any slow work.
pub(crate) struct OutputFile(PathBuf);

impl OutputFile {
    /// Checks that `path` can be written, by creating and deleting a temporary file beside it.
    pub fn new(path: &Path) -> Result<Self, WriteError> {
        let file = Self(path.into());
        file.create_temp_file().map_err(|cause| file.error(cause))?;
        Ok(file)
    }

    /// Has `contents` write a temporary file, then renames that over the target. If anything fails,
    /// the target is left as it was.
    pub fn write(
        self,
        contents: impl FnOnce(&mut BufWriter<&File>) -> Result<(), Cause>,
    ) -> Result<(), WriteError> {
        let attempt = || -> Result<(), Cause> {
            let temp_file = self.create_temp_file()?;
            let mut writer = BufWriter::new(temp_file.as_file());
            contents(&mut writer)?;
            writer.flush()?;
            drop(writer);
            temp_file.as_file().sync_all()?;
            // Closed first, for Windows. If the rename fails, dropping it deletes the file.
            let temp_path = temp_file.into_temp_path();
            rename(&temp_path, &self.0)?;
            _ = temp_path.keep();
            Ok(())
        };
        attempt().map_err(|cause| self.error(cause))
    }

    pub fn write_text(self, text: &str) -> Result<(), WriteError> {
        self.write(|file| Ok(file.write_all(text.as_bytes())?))
    }

    /// Writes a JPEG if the path has that extension, and otherwise a PNG.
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

    /// Creates an empty file in the target's folder, which is deleted when it is dropped.
    fn create_temp_file(&self) -> Result<NamedTempFile, Cause> {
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

    /// Adds the target's path to `cause`.
    fn error(&self, cause: Cause) -> WriteError {
        WriteError { path: self.0.clone(), cause }
    }
}

/// Renames a file, and tries again for a few seconds if something else has it open.
///
/// On Windows, a virus scanner or an indexer holds each new file for a moment.
pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    retry_while_busy(|| fs::rename(from, to), std::thread::sleep)
}

/// Repeats `attempt` for as long as it fails because a file is in use, with a growing `wait`
/// between tries. It gives up after about three seconds.
fn retry_while_busy(
    mut attempt: impl FnMut() -> io::Result<()>,
    mut wait: impl FnMut(Duration),
) -> io::Result<()> {
    const RETRY_DELAYS_MS: [u64; 7] = [10, 30, 100, 300, 600, 1000, 1000];
    /// Windows' `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`.
    const IN_USE: [i32; 2] = [32, 33];
    let is_busy = |error: &io::Error| {
        matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy)
            || cfg!(windows) && error.raw_os_error().is_some_and(|code| IN_USE.contains(&code))
    };
    for milliseconds in RETRY_DELAYS_MS {
        match attempt() {
            Err(error) if is_busy(&error) => wait(Duration::from_millis(milliseconds)),
            outcome => return outcome,
        }
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rename_is_tried_again_only_while_the_file_is_busy_and_not_for_ever() {
        let outcome = |failures: usize, kind: ErrorKind| {
            let mut attempts = 0;
            let attempt = || {
                attempts += 1;
                if attempts > failures { Ok(()) } else { Err(kind.into()) }
            };
            (retry_while_busy(attempt, |_| ()).is_ok(), attempts)
        };
        assert_eq!(outcome(3, ErrorKind::PermissionDenied), (true, 4));
        assert_eq!(outcome(99, ErrorKind::PermissionDenied), (false, 8));
        assert_eq!(outcome(3, ErrorKind::NotFound), (false, 1));
    }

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
