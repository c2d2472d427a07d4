//! Reads lists of points, as people and spreadsheets write them.

use std::{fs::File, io, path::Path};

use glam::DVec2;

use super::{CliResult, options};
use crate::{io::text, world::EXTENT};

const MAX_MIB: u64 = 64;

/// `-` is standard input.
pub(super) fn read(path: &Path) -> CliResult<Vec<DVec2>> {
    let text = match path.to_str() {
        Some("-") => text::read(io::stdin(), MAX_MIB)?,
        _ => text::read(File::open(path)?, MAX_MIB)?,
    };
    Ok(parse(&text.replace('"', "").replace('−', "-"))?)
}

fn parse(text: &str) -> Result<Vec<DVec2>, String> {
    let is_filler = |letter: char| letter.is_whitespace() || ",;".contains(letter);
    let mut rows = (1..)
        .zip(text.lines())
        .filter(|(_, line): &(usize, _)| !line.chars().all(is_filler))
        .peekable();
    let Some(&(_, first)) = rows.peek() else { return Ok(Vec::new()) };
    let separator = [';', ',', '\t'].into_iter().find(|&mark| first.contains(mark)).unwrap_or(',');
    let cells = |line| {
        str::trim_end_matches(line, is_filler).split(separator).map(str::trim).collect::<Vec<_>>()
    };

    let is_word =
        |cell: &&str| cell.starts_with(char::is_alphabetic) && cell.parse::<f64>().is_err();
    let header =
        rows.next_if(|(_, line)| cells(line).iter().all(is_word)).map(|(_, line)| cells(line));
    let column = |name| header.as_ref()?.iter().position(|cell| text::same_name(cell, name));
    // Without columns called x and z, a third could be a height, and which two are meant is unknown.
    let named = column("x").zip(column("z"));
    let (columns, most) =
        named.map_or(([0, 1], 2), |(x, z)| ([x, z], header.as_ref().map_or(2, Vec::len)));

    let point = |line| {
        let cells = cells(line);
        let [x, z] = columns.map(|column| match cells.get(column).filter(|_| (2..=most).contains(&cells.len())) {
            Some(cell) => options::number_parser(-EXTENT..=EXTENT)(cell),
            None => Err("expected X and Z, like 120,-45.5; other columns need a header that names x and z".into()),
        });
        Ok(DVec2::new(x?, z?))
    };
    rows.map(|(number, line)| {
        point(line).map_err(|problem: String| format!("line {number}: {problem}"))
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_layout_gives_the_same_points() {
        for text in [
            "1.5,-2",
            "\nX, Z\n\n 1.5 , -2,\n,,\n",
            "east;south\n1.5;-2",
            "1.5\t-2",
            "name,z,y,x\nhut,-2,9,1.5",
        ] {
            assert_eq!(parse(text), Ok(vec![DVec2::new(1.5, -2.0)]), "{text:?}");
        }
    }

    #[test]
    fn what_is_ambiguous_is_refused_by_line() {
        for text in ["1,2\n1,2,3", "x,z\n1,200,5", "x;z\n1,5;2", "1,2\nNaN,2"] {
            assert!(parse(text).unwrap_err().starts_with("line 2: "), "{text:?}");
        }
    }
}
