//! Counts the errors that are logged, since Bevy logs many faults and carries on.

use std::sync::atomic::{AtomicUsize, Ordering};

use bevy::{
    log::{
        BoxedLayer, Level,
        tracing::{Event, Subscriber},
        tracing_subscriber::{Layer, layer::Context},
    },
    prelude::App,
};

/// It is a static because the log is global to the process.
static ERRORS: AtomicUsize = AtomicUsize::new(0);

struct ErrorCounter;

impl<S: Subscriber> Layer<S> for ErrorCounter {
    fn on_event(&self, event: &Event, _: Context<S>) {
        if *event.metadata().level() == Level::ERROR {
            ERRORS.fetch_add(1, Ordering::Relaxed);
        }
    }
}

/// The layer that does the counting, for `LogPlugin::custom_layer`.
pub(super) fn log_layer(_: &mut App) -> Option<BoxedLayer> {
    Some(Box::new(ErrorCounter))
}

/// How many errors this process has logged.
pub(super) fn total() -> usize {
    ERRORS.load(Ordering::Relaxed)
}
