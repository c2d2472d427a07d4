//! For tests: cuts and corrupts a valid file in many ways, and holds its reader to account.

use crate::noise::Seed;

/// How many mangled copies of each file are read. `LANDLOOM_MANGLE` sets another number.
const CASES: u64 = 300;
/// A reader may take this many bytes, and [`BYTES_PER_BYTE`] more for each of the file's.
const BASE_BYTES: u64 = 24 << 20;
/// About what Deflate can unpack a byte to, as 32-bit numbers.
const BYTES_PER_BYTE: u64 = 4096;

/// Reads `file` and many mangled copies with `read`, which says whether it accepted one.
///
/// It must accept the file itself and refuse some copy. No copy may make it panic, or take memory
/// out of proportion. A hang shows as a test that never ends.
pub(crate) fn assert_survives(name: &str, file: &[u8], read: impl Fn(&[u8]) -> bool) {
    assert!(read(file), "{name} is not read when it is whole");
    let cases = std::env::var("LANDLOOM_MANGLE").map_or(CASES, |cases| cases.parse().unwrap());
    let mut refused = 0;
    for case in 0..cases {
        let bytes = mangled(file, Seed(case).named(name));
        let memory = allocation_counter::measure(|| refused += u64::from(!read(&bytes))).bytes_max;
        let limit = BASE_BYTES + BYTES_PER_BYTE * file.len() as u64;
        assert!(memory <= limit, "case {case} of {name} took {memory} bytes");
    }
    assert!(refused > 0, "no mangled copy of {name} was refused");
}

/// `file` with one to three changes. Half fall near its ends, where headers are.
fn mangled(file: &[u8], seed: Seed) -> Vec<u8> {
    const SCRAPS: [&[u8]; 12] = [
        &[0],
        &[255],
        &[128],
        &[0; 4],
        &[255; 4],
        &[255, 255, 255, 127],
        &[0, 16],
        b"9",
        b"99999999",
        b"-",
        b"1e99",
        b"[[[[",
    ];
    const HEADER: usize = 256;
    let mut bytes = file.to_vec();
    for change in 0..=seed.0 % 3 {
        let draw = |which: i64, count: usize| {
            (seed.with(change as i64).with(which).0 % count.max(1) as u64) as usize
        };
        let at = match draw(0, 4) {
            0 => draw(1, HEADER.min(bytes.len())),
            1 => bytes.len() - draw(1, HEADER.min(bytes.len())),
            _ => draw(1, bytes.len()),
        };
        let scrap = SCRAPS[draw(2, SCRAPS.len())].iter().copied();
        match draw(3, 10) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..bytes.len().min(at + 1 + draw(4, 9)))),
            2 | 3 => drop(bytes.splice(at..at, scrap)),
            4 | 5 if at < bytes.len() => bytes[at] ^= 1 << draw(4, 8),
            _ => bytes[at..].iter_mut().zip(scrap).for_each(|(byte, new)| *byte = new),
        }
    }
    bytes
}
