//! A cellular automaton that smooths random rock into chambers. With one layer of cells, it is 2D.

use glam::{IVec3, Vec3};

use crate::noise::{Seed, curve::lerp};

#[derive(Clone, Copy)]
pub(super) struct AutomatonRules {
    /// The radius of the Moore neighbourhood, in cells.
    pub radius: i32,
    /// Air becomes rock if at least this many neighbours are rock.
    pub birth: u32,
    /// Rock stays if at least this many neighbours are rock.
    pub survival: u32,
    /// The thickness of the rim that is always rock, in cells.
    pub border: i32,
}

/// One generation: a box of cells, each rock or air. All that lies outside it is rock.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Automaton {
    size: IVec3,
    /// True for rock, in the order of [`cells_in_box`].
    cells: Vec<bool>,
}

impl Automaton {
    /// Starts each cell as rock with the chance `fill`, and applies the rules `steps` times.
    pub fn run(size: IVec3, seed: Seed, fill: f32, steps: u32, rules: AutomatonRules) -> Self {
        let start = Self::from_fn(size, rules, |cell| {
            seed.with(cell.x.into()).with(cell.y.into()).with(cell.z.into()).unit() < fill
        });
        (0..steps).fold(start, |automaton, _| automaton.next_generation(rules))
    }

    /// From −1 in air to 1 in rock, interpolated trilinearly at a point that is measured in cells.
    pub fn density_at(&self, point: Vec3) -> f32 {
        let cell = point.floor().as_ivec3();
        let fraction = point - point.floor();
        let value = |x, y, z| if self.is_rock(cell + IVec3::new(x, y, z)) { 1.0 } else { -1.0 };
        let along_x = |y, z| lerp(value(0, y, z), value(1, y, z), fraction.x);
        let along_z = |y| lerp(along_x(y, 0), along_x(y, 1), fraction.z);
        lerp(along_z(0), along_z(1), fraction.y)
    }

    /// A box that is rock in the rules' border, and wherever else `is_rock` says.
    fn from_fn(size: IVec3, rules: AutomatonRules, is_rock: impl Fn(IVec3) -> bool) -> Self {
        let border = axis_mask(size) * rules.border;
        let is_border = |cell: IVec3| cell.cmplt(border).any() || cell.cmpge(size - border).any();
        let cells = cells_in_box(IVec3::ZERO, size - 1);
        Self { size, cells: cells.map(|cell| is_border(cell) || is_rock(cell)).collect() }
    }

    fn next_generation(&self, rules: AutomatonRules) -> Self {
        let reach = axis_mask(self.size) * rules.radius;
        Self::from_fn(self.size, rules, |cell| {
            let rock_neighbours = cells_in_box(cell - reach, cell + reach)
                .filter(|&other| other != cell && self.is_rock(other))
                .count();
            let needed = if self.is_rock(cell) { rules.survival } else { rules.birth };
            rock_neighbours as u32 >= needed
        })
    }

    fn is_rock(&self, cell: IVec3) -> bool {
        let is_outside = cell.min_element() < 0 || cell.cmpge(self.size).any();
        is_outside || self.cells[((cell.y * self.size.z + cell.z) * self.size.x + cell.x) as usize]
    }
}

/// 1 on each axis along which an automaton of this size has neighbours. Y is 0 for a 2D one.
fn axis_mask(size: IVec3) -> IVec3 {
    IVec3::new(1, i32::from(size.y > 1), 1)
}

/// Every cell from `min` to `max` inclusive, with X changing fastest and Y slowest.
fn cells_in_box(min: IVec3, max: IVec3) -> impl Iterator<Item = IVec3> {
    (min.y..=max.y).flat_map(move |y| {
        (min.z..=max.z).flat_map(move |z| (min.x..=max.x).map(move |x| IVec3::new(x, y, z)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An automaton from a picture in which `#` is rock and `.` is air.
    fn parse(size: [i32; 3], picture: &str) -> Automaton {
        Automaton {
            size: size.into(),
            cells: picture
                .chars()
                .filter(|mark| "#.".contains(*mark))
                .map(|mark| mark == '#')
                .collect(),
        }
    }

    #[test]
    fn in_two_dimensions_corners_fill_and_lone_rocks_crumble() {
        let rules = AutomatonRules { radius: 1, birth: 5, survival: 4, border: 0 };
        let start = parse([5, 1, 4], "..... .#... ..... ..##.");
        // A corner has 5 neighbours outside, and an edge has 3. Each of the pair has 3 and the other.
        assert_eq!(start.next_generation(rules), parse([5, 1, 4], "#...# ..... ..... #.###"));
        assert_eq!(
            start.next_generation(AutomatonRules { border: 1, ..rules }),
            parse([5, 1, 4], "##### #...# #...# #####")
        );
        // With a radius of 2, the two middle cells have 5 outside and 3 within; all others have 10 or more.
        assert_eq!(
            start.next_generation(AutomatonRules { radius: 2, birth: 9, survival: 9, border: 0 }),
            parse([5, 1, 4], "##### ##.## ##.## #####")
        );
    }

    #[test]
    fn in_three_dimensions_a_cell_has_twenty_six_neighbours() {
        // In a cube of air, a corner has 19 neighbours outside, an edge 15, a face 9, and the middle none.
        let air = parse([3, 3, 3], &".".repeat(27));
        let rules = AutomatonRules { radius: 1, birth: 15, survival: 13, border: 0 };
        assert_eq!(
            air.next_generation(rules),
            parse([3, 3, 3], "### #.# ###  #.# ... #.#  ### #.# ###")
        );
        assert_eq!(
            air.next_generation(AutomatonRules { birth: 16, ..rules }),
            parse([3, 3, 3], "#.# ... #.#  ... ... ...  #.# ... #.#")
        );
        // Next, a face has 9 + 12 and fills, and the middle has 20.
        assert_eq!(
            air.next_generation(rules).next_generation(rules),
            parse([3, 3, 3], &"#".repeat(27))
        );
    }
}
