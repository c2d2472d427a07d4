//! The binary, run as a user runs it. These share one test program, as each would link Bevy.

#[cfg(all(feature = "game", target_os = "linux"))]
mod drivers;
mod exports;
mod generator;
mod imports;
#[cfg(all(feature = "game", target_os = "linux"))]
mod playing;
#[cfg(feature = "game")]
mod rendering;
mod sound;

use std::{
    path::PathBuf,
    process::{Command, Output},
};

use serde_json::Value;
use tempfile::TempDir;
use tiff::decoder::{Decoder, DecodingResult};

/// An empty folder in which commands are run, with no display.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_landloom"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env("XDG_RUNTIME_DIR", self.0.path())
            .env("LANDLOOM_HOME", self.0.path());
        command
    }

    /// The standard output of a command that must succeed.
    fn run(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(status.success(), "landloom {arguments}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    fn json(&self, arguments: &str) -> Vec<Value> {
        self.run(arguments).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn floats(&self, tiff: &str) -> Vec<f32> {
        let mut tiff = Decoder::new(std::fs::File::open(self.path(tiff)).unwrap()).unwrap();
        let DecodingResult::F32(heights) = tiff.read_image().unwrap() else { panic!("not floats") };
        heights
    }

    fn picture(&self, arguments: &str) -> image::RgbImage {
        self.run(&format!("{arguments} -o picture.png"));
        image::open(self.path("picture.png")).unwrap().into_rgb8()
    }
}

/// Runs a command that must end with `code`, say `words` and print no data.
fn assert_refused(command: &mut Command, code: i32, words: &str) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let message = String::from_utf8_lossy(&stderr);
    assert!(
        message.contains(words) && !message.contains("panicked"),
        "{command:?} said: {message}"
    );
    assert_eq!((status.code(), stdout), (Some(code), Vec::new()), "{command:?} said: {message}");
}
