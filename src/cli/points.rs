//! Reads lists of points, as people and spreadsheets write them.

use std::{fs::File, io, path::Path};

use glam::DVec2;

use super::{CliResult, options};
use crate::{io::text, world::EXTENT};

const MAX_MIB: u64 = 64;
/// The most lines that may stand above a header, or between it and the points.
const MOST_TITLE_LINES: usize = 10;

/// A line of a table, cut into its cells, with its number in the file.
struct Row {
    line: usize,
    cells: Vec<String>,
}

/// Reads the X and Z of each row of a table. `-` is standard input.
pub(super) fn read(path: &Path) -> CliResult<Vec<DVec2>> {
    let text = match path.to_str() {
        Some("-") => text::read(io::stdin(), MAX_MIB)?,
        _ => text::read(File::open(path)?, MAX_MIB)?,
    };
    Ok(parse(&text.replace('−', "-"))?)
}

fn parse(text: &str) -> Result<Vec<DVec2>, String> {
    let separator = separator(text);
    let lines = (1..).zip(text.lines()).filter(|(_, line)| declared_separator(line).is_none());
    let rows = lines.map(|(line, text)| Row { line, cells: cells(text, separator) });
    let mut rows: Vec<_> = rows.filter(|row| !row.cells.is_empty()).collect();
    let empty_columns =
        rows.iter().filter(|row| row.has_number()).map(Row::leading_empty_cells).min();

    // A title, a header and a row of units hold no number.
    let heading_rows =
        rows.iter().take(MOST_TITLE_LINES).take_while(|row| !row.has_number()).count();
    let named = rows
        .iter()
        .take(MOST_TITLE_LINES)
        .enumerate()
        .find_map(|(at, row)| Some((at, row.named_columns()?)));
    let (first_point, columns, most_cells) = match named {
        Some((header, columns)) if rows[..header].iter().all(|row| row.numbers() < 2) => {
            let below =
                rows[header + 1..].iter().take(1).filter(|row| row.is_units(columns)).count();
            (header + 1 + below, columns, rows[header].cells.len())
        }
        // Without columns called x and z, a third could be a height, and which two are meant is unknown.
        _ => {
            let first = empty_columns.unwrap_or(0);
            let is_only_words = heading_rows == rows.len() && heading_rows > 1;
            let other_unit = rows[..heading_rows].iter().position(Row::has_other_unit);
            let first_point = other_unit.unwrap_or(if is_only_words { 1 } else { heading_rows });
            (first_point, [first, first + 1], first + 2)
        }
    };
    rows.drain(..first_point);
    let point = |row: &Row| {
        row.point(columns, most_cells, separator)
            .map_err(|problem| format!("line {}: {problem}", row.line))
    };
    rows.iter().map(point).collect()
}

/// Excel's `sep=;` names the separator of the lines below it.
fn declared_separator(line: &str) -> Option<char> {
    let line = line.trim_start_matches('"');
    line.strip_prefix("sep=").or(line.strip_prefix("SEP="))?.chars().next()
}

/// What parts the columns: as a file declares, or else as in its last line, which is no title.
fn separator(text: &str) -> char {
    let last_line =
        text.lines().rfind(|line| line.contains(char::is_alphanumeric)).unwrap_or_default();
    let unquoted: String = last_line.split('"').step_by(2).collect();
    let used = [';', '\t', ','].into_iter().find(|&mark| unquoted.trim().contains(mark));
    text.lines().take(MOST_TITLE_LINES).find_map(declared_separator).or(used).unwrap_or(',')
}

/// Cuts a line at each separator outside quotes, and drops the empty cells at its end.
fn cells(line: &str, separator: char) -> Vec<String> {
    let mut is_quoted = false;
    let cells = line.split(|letter| {
        is_quoted ^= letter == '"';
        letter == separator && !is_quoted
    });
    let mut cells: Vec<_> = cells.map(|cell| cell.replace('"', "").trim().to_owned()).collect();
    while cells.last().is_some_and(|cell| cell.chars().all(|letter| ",;".contains(letter))) {
        cells.pop();
    }
    // A whole line may be quoted as one cell.
    match &cells[..] {
        [only] if only.contains(separator) => self::cells(only, separator),
        _ => cells,
    }
}

impl Row {
    /// How many of its cells are numbers, or start as if they were.
    fn numbers(&self) -> usize {
        let is_number = |cell: &&String| {
            cell.parse::<f64>().is_ok()
                || cell
                    .trim_start_matches(['-', '+', '.'])
                    .starts_with(|first: char| first.is_ascii_digit())
        };
        self.cells.iter().filter(is_number).count()
    }

    fn has_number(&self) -> bool {
        self.numbers() > 0
    }

    fn leading_empty_cells(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.is_empty()).count()
    }

    /// The columns that are called x and z, as `x`, `X (m)` or `x [m]`, if this is a header.
    fn named_columns(&self) -> Option<[usize; 2]> {
        let column = |name| {
            self.cells.iter().position(|cell| match cell.split_once(['(', '[']) {
                Some((word, unit)) => text::same_name(word, name) && is_metres(unit),
                None => text::same_name(cell, name),
            })
        };
        Some([column("x")?, column("z")?])
    }

    /// Whether it says that the columns of X and Z are in metres.
    fn is_units(&self, columns: [usize; 2]) -> bool {
        columns.iter().all(|&column| self.cells.get(column).is_some_and(|cell| is_metres(cell)))
    }

    /// Whether it gives a unit that is not metres, so that it must not be passed over.
    fn has_other_unit(&self) -> bool {
        let is_other = |cell: &String| {
            ["km", "cm", "mm", "ft", "feet", "mi"]
                .contains(&cell.trim_matches(['(', ')', '[', ']']))
        };
        self.cells.iter().any(is_other)
    }

    fn point(
        &self,
        columns: [usize; 2],
        most_cells: usize,
        separator: char,
    ) -> Result<DVec2, String> {
        let [x, z] = columns.map(|column| match self.cells.get(column).filter(|_| self.cells.len() <= most_cells) {
            Some(cell) => coordinate(cell, separator),
            None => Err("expected X and Z, like 120,-45.5; other columns need a header that names x and z".into()),
        });
        Ok(DVec2::new(x?, z?))
    }
}

fn is_metres(unit: &str) -> bool {
    let unit = unit.trim_matches(['(', ')', '[', ']', ' ']);
    ["m", "metre", "metres", "meter", "meters"].iter().any(|name| text::same_name(unit, name))
}

/// Between semicolons, a comma is a decimal point. Elsewhere it is too, unless it could part thousands.
fn coordinate(cell: &str, separator: char) -> Result<f64, String> {
    let could_part_thousands =
        separator != ';' && cell.rsplit_once(',').is_some_and(|(_, after)| after.len() == 3);
    let with_point = cell.replace(',', ".");
    let is_decimal_comma = !could_part_thousands && with_point.parse::<f64>().is_ok();
    options::number_parser(-EXTENT..=EXTENT)(if is_decimal_comma { &with_point } else { cell })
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
            "name,z,x\n\"hut, old\",-2,1.5",
            "\"1.5,-2\"",
            "Survey of the hill, north side\nx,z\n1.5,-2",
            "2026 survey,,\n\nx,z\n1.5,-2",
            "Survey\n1.5,-2",
            "sep=;\nx;z\n1.5;-2",
            "sep=|\n1.5|-2",
            "x;z\n1,5;-2,000",
            "1,5\t-2",
            "x,z\n\"1,5\",-2",
            "x,z\nm,m\n1.5,-2",
            "name;x;z\n;[m];[m]\nhut;1,5;-2",
            "y,X (m),Z (m)\n7,1.5,-2",
            ",x,z\n,1.5,-2",
            ",1.5,-2",
            "Survey\n;east;south\n;m;m\n;1.5;-2",
        ] {
            assert_eq!(parse(text), Ok(vec![DVec2::new(1.5, -2.0)]), "{text:?}");
        }
    }

    #[test]
    fn what_is_ambiguous_is_refused_by_line() {
        for text in [
            "1,2\n1,2,3",
            "x,z\n1,200,5",
            "x;z\n1.200,5;2",
            "x\tz\n1,200\t5",
            "1,2\nNaN,2",
            "x,z\nkm,km\n1,2",
            "x,z\nnear,far\n1,2",
            "east,south\nkm,km\n1,2",
            "some words\nand more",
        ] {
            assert!(parse(text).unwrap_err().starts_with("line 2: "), "{text:?}");
        }
    }
}
