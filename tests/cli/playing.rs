//! The game in a real window, on a virtual display.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Output, Stdio},
    time::Duration,
};

use super::{Desk, assert_refused};

const LEVEL: &str =
    "(seed: \"fjord\", erosion: (enabled: false), sky: (horizon: 500), biomes: [()])";

/// A process that is killed if the test ends first.
struct Running(Option<Child>);

impl Running {
    fn start(command: &mut Command) -> Self {
        Self(Some(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()))
    }

    /// Sends SIGTERM, and waits.
    fn terminate(&mut self) -> Option<Output> {
        let child = self.0.take()?;
        Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().ok()?;
        child.wait_with_output().ok()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            _ = child.kill().and_then(|()| child.wait());
        }
    }
}

/// Gives the server and the name of its display.
fn virtual_display() -> (Running, String) {
    let mut server =
        Running::start(Command::new("Xvfb").args(["-displayfd", "1", "-nolisten", "tcp"]));
    let mut number = String::new();
    BufReader::new(server.0.as_mut().unwrap().stdout.as_mut().unwrap())
        .read_line(&mut number)
        .unwrap();
    (server, format!(":{}", number.trim()))
}

fn wait_for_saves(desk: &Desk, count: usize) {
    let is_save =
        |entry: &std::fs::DirEntry| entry.file_name().to_string_lossy().starts_with("seed-fjord-");
    let saves = || {
        std::fs::read_dir(desk.path("saves"))
            .into_iter()
            .flatten()
            .flatten()
            .filter(is_save)
            .count()
    };
    let has_come = (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(100));
        saves() == count
    });
    assert!(has_come, "there are {} saves, not {count}", saves());
}

#[test]
#[ignore = "needs a graphics driver and Xvfb"]
fn two_games_keep_a_save_each_and_sigterm_gives_the_way_back_to_it() {
    let (desk, (mut server, display)) = (Desk::new(), virtual_display());
    desk.write("level.ron", LEVEL);
    let play = |arguments: &str| {
        Running::start(desk.command(&format!("{arguments} --size 160x90")).env("DISPLAY", &display))
    };
    let mut first = play("--world level.ron");
    wait_for_saves(&desk, 1);
    let mut second = play("");
    wait_for_saves(&desk, 2);

    let [first, second] = [&mut first, &mut second].map(|game| game.terminate().unwrap());
    assert!(String::from_utf8_lossy(&second.stderr).contains("Another game has"), "{second:?}");
    assert_ne!(first.stdout, second.stdout);
    for output in [first, second] {
        let command = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && command.contains("/saves/seed-fjord-"), "{output:?}");
        desk.run(&command.replacen("landloom", "probe", 1));
    }

    server.terminate().unwrap();
    assert_refused(desk.command("").env("DISPLAY", &display), 1, "there is no display");
}
