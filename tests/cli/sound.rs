//! The `sound` command.

use super::{Desk, assert_refused};

/// Records with some arguments, and returns the samples.
fn record(desk: &Desk, arguments: &str) -> Vec<i16> {
    desk.run(&format!("sound {arguments} -o heard.wav"));
    let wav = hound::WavReader::open(desk.path("heard.wav")).unwrap();
    assert_eq!((wav.spec().channels, wav.spec().sample_rate), (2, 48_000));
    wav.into_samples().map(Result::unwrap).collect()
}

fn power(samples: &[i16]) -> f64 {
    samples.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / samples.len() as f64
}

#[test]
fn a_recording_has_its_length_and_its_weather_and_is_the_same_each_time() {
    let desk = Desk::new();
    let storm = record(&desk, "--at 0,0 --seconds 2.5 --weather storm");
    assert_eq!(storm.len(), 240_000);
    assert_eq!([storm[0], storm[storm.len() - 1]], [0, 0]);
    assert!(storm == record(&desk, "--at 0,0 --seconds 2.5 --weather storm --threads 1"));
    let fog = record(&desk, "--at 0,0 --seconds 2.5 --weather fog --hour 13 --season winter");
    assert!(power(&storm) > 4.0 * power(&fog));
}

#[test]
fn a_recording_that_cannot_be_made_is_refused() {
    let desk = Desk::new();
    for seconds in ["1e9", "0", "-1", "nan"] {
        assert_refused(&mut desk.command(&format!("sound --seconds {seconds} -o a.wav")), 2, "600");
    }
    assert_refused(&mut desk.command("sound -o a.mp3"), 2, ".wav");
    assert_refused(&mut desk.command("sound -o missing/a.wav"), 1, "no folder");
    assert_refused(&mut desk.command("sound --at 0,0 --underground -o a.wav"), 1, "find cave");
    assert!(!desk.path("a.wav").exists());
}
