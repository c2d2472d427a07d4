//! Sound on Windows and macOS, through `cpal`.

use std::{
    sync::mpsc::{self, Receiver, SyncSender, TrySendError},
    thread,
    time::{Duration, Instant},
};

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use glam::Vec2;

use super::LATENCY;
use crate::art::sound::SAMPLE_RATE;

/// A device that takes no sound for this long is gone.
const TIMEOUT: Duration = Duration::from_secs(2);

pub(in crate::game::sound) struct Output {
    queue: SyncSender<Vec2>,
    /// Plays until it is dropped.
    _stream: cpal::Stream,
}

impl Output {
    pub fn open() -> Option<Self> {
        let device = cpal::default_host().default_output_device()?;
        let config = device.default_output_config().ok()?.config();
        let (queue, frames) = mpsc::sync_channel((LATENCY * SAMPLE_RATE as f32) as usize);
        let step = SAMPLE_RATE as f32 / config.sample_rate as f32;
        let mut resampler = Resampler { frames, step, between: [Vec2::ZERO; 2], position: 0.0 };
        let fill = move |samples: &mut [f32], _: &cpal::OutputCallbackInfo| {
            samples.fill(0.0);
            for speakers in samples.chunks_mut(config.channels.into()) {
                let frame = resampler.next_frame();
                match speakers {
                    [left, right, ..] => [*left, *right] = frame.to_array(),
                    mono => mono.fill(0.5 * frame.element_sum()),
                }
            }
        };
        let stream = device.build_output_stream(config, fill, |_| (), None).ok()?;
        stream.play().ok()?;
        Some(Self { queue, _stream: stream })
    }

    pub fn write(&mut self, frames: &[Vec2]) -> bool {
        let started = Instant::now();
        for &frame in frames {
            while let Err(error) = self.queue.try_send(frame) {
                if matches!(error, TrySendError::Disconnected(_)) || started.elapsed() > TIMEOUT {
                    return false;
                }
                thread::sleep(Duration::from_millis(4));
            }
        }
        true
    }
}

/// Converts to the device's own sample rate, by linear interpolation.
struct Resampler {
    frames: Receiver<Vec2>,
    /// The synthesiser's frames for each of the device's.
    step: f32,
    /// The two frames that it is between, and how far it is from the first to the second.
    between: [Vec2; 2],
    position: f32,
}

impl Resampler {
    fn next_frame(&mut self) -> Vec2 {
        self.position += self.step;
        while self.position >= 1.0 {
            self.position -= 1.0;
            // If the queue runs dry, it holds the last frame, which does not click.
            let last = self.between[1];
            self.between = [last, self.frames.try_recv().unwrap_or(last)];
        }
        self.between[0].lerp(self.between[1], self.position)
    }
}
