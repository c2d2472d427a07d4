//! The thread that runs the synthesiser and feeds the sound device. The game never waits for it.

use std::{
    sync::mpsc::{self, Receiver, SyncSender, TryRecvError},
    thread,
    time::Duration,
};

use bevy::prelude::{Resource, Vec2};

use super::output::Output;
use crate::{
    art::sound::{Cue, Mixer, Scene},
    noise::Seed,
};

/// Messages beyond this many are dropped, as they are while there is no device.
const QUEUE_LENGTH: usize = 64;
/// How long to wait before looking for a device again.
const RETRY_DELAY: Duration = Duration::from_secs(5);
/// About 10 ms of sound.
const BLOCKS_PER_WRITE: usize = 4;

pub(super) enum Message {
    Scene { scene: Scene, volume: f32 },
    Cue(Cue),
}

/// The way to the thread, which ends when this is dropped.
#[derive(Resource)]
pub(super) struct Playback(SyncSender<Message>);

impl Playback {
    pub fn start(seed: Seed) -> Self {
        let (sender, messages) = mpsc::sync_channel(QUEUE_LENGTH);
        // Without the thread, the game is only silent.
        _ = thread::Builder::new().name("sound".into()).spawn(move || run(seed, &messages));
        Self(sender)
    }

    pub fn send(&self, message: Message) {
        _ = self.0.try_send(message);
    }
}

/// Plays whenever there is a scene and a device, until the game ends.
fn run(seed: Seed, messages: &Receiver<Message>) {
    while let Ok(message) = messages.recv() {
        let Message::Scene { scene, volume } = message else { continue };
        if let Some(output) = Output::open() {
            let mut mixer = Mixer::new(seed, scene);
            mixer.set_scene(scene, volume);
            play(mixer, output, messages);
        }
        thread::sleep(RETRY_DELAY);
        // What has piled up is stale.
        messages.try_iter().for_each(drop);
    }
}

/// Plays until the device fails or the game ends.
fn play(mut mixer: Mixer, mut output: Output, messages: &Receiver<Message>) {
    loop {
        match messages.try_recv() {
            Ok(Message::Scene { scene, volume }) => mixer.set_scene(scene, volume),
            Ok(Message::Cue(cue)) => mixer.cue(cue),
            Err(TryRecvError::Disconnected) => return,
            Err(TryRecvError::Empty) => {
                let blocks = [(); BLOCKS_PER_WRITE].map(|()| mixer.next_block());
                let frames: &[Vec2] = blocks.as_flattened();
                if !output.write(frames) {
                    return;
                }
                // A dummy device takes sound as fast as it is made, which would use up a core.
                thread::sleep(Duration::from_millis(1));
            }
        }
    }
}
