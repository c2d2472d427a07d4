//! A cellular automaton that smooths random rock into chambers. One cell deep, it is two-dimensional.

use glam::{IVec3, Vec3};

use crate::noise::{Seed, curve::lerp};

#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub radius: i32,
    pub birth: u32,
    pub survival: u32,
    pub border: i32,
}

/// True for rock. All that lies outside it is rock too.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cells {
    size: IVec3,
    rock: Vec<bool>,
}

impl Cells {
    pub fn grown(size: IVec3, seed: Seed, fill: f32, steps: u32, rules: Rules) -> Self {
        let start = Self::new(size, rules, |cell| {
            seed.with(cell.x.into()).with(cell.y.into()).with(cell.z.into()).unit() < fill
        });
        (0..steps).fold(start, |cells, _| cells.stepped(rules))
    }

    /// From −1 in air to 1 in rock, blended between the centres of cells.
    pub fn at(&self, point: Vec3) -> f32 {
        let (cell, within) = (point.floor().as_ivec3(), point - point.floor());
        let value = |x, y, z| if self.is_rock(cell + IVec3::new(x, y, z)) { 1.0 } else { -1.0 };
        let along_x = |y, z| lerp(value(0, y, z), value(1, y, z), within.x);
        let along_z = |y| lerp(along_x(y, 0), along_x(y, 1), within.z);
        lerp(along_z(0), along_z(1), within.y)
    }

    fn new(size: IVec3, rules: Rules, is_rock: impl Fn(IVec3) -> bool) -> Self {
        let border = Self::depth(size) * rules.border;
        let cells = box_of(IVec3::ZERO, size - 1);
        Self {
            size,
            rock: cells
                .map(|cell| {
                    cell.cmplt(border).any() || cell.cmpge(size - border).any() || is_rock(cell)
                })
                .collect(),
        }
    }

    fn stepped(&self, rules: Rules) -> Self {
        let reach = Self::depth(self.size) * rules.radius;
        Self::new(self.size, rules, |cell| {
            let neighbours = box_of(cell - reach, cell + reach)
                .filter(|&other| other != cell && self.is_rock(other));
            neighbours.count() as u32
                >= if self.is_rock(cell) { rules.survival } else { rules.birth }
        })
    }

    /// 1 on each axis that it extends along.
    fn depth(size: IVec3) -> IVec3 {
        IVec3::new(1, i32::from(size.y > 1), 1)
    }

    fn is_rock(&self, cell: IVec3) -> bool {
        let is_outside = cell.min_element() < 0 || cell.cmpge(self.size).any();
        is_outside || self.rock[((cell.y * self.size.z + cell.z) * self.size.x + cell.x) as usize]
    }
}

fn box_of(min: IVec3, max: IVec3) -> impl Iterator<Item = IVec3> {
    (min.y..=max.y).flat_map(move |y| {
        (min.z..=max.z).flat_map(move |z| (min.x..=max.x).map(move |x| IVec3::new(x, y, z)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(size: [i32; 3], picture: &str) -> Cells {
        Cells {
            size: size.into(),
            rock: picture
                .chars()
                .filter(|mark| "#.".contains(*mark))
                .map(|mark| mark == '#')
                .collect(),
        }
    }

    #[test]
    fn in_two_dimensions_corners_fill_and_lone_rocks_crumble() {
        let rules = Rules { radius: 1, birth: 5, survival: 4, border: 0 };
        let start = drawn([5, 1, 4], "..... .#... ..... ..##.");
        // A corner has 5 neighbours outside, and an edge has 3. Each of the pair has 3 and the other.
        assert_eq!(start.stepped(rules), drawn([5, 1, 4], "#...# ..... ..... #.###"));
        assert_eq!(
            start.stepped(Rules { border: 1, ..rules }),
            drawn([5, 1, 4], "##### #...# #...# #####")
        );
        // With a radius of 2, the two middle cells have 5 outside and 3 within; all others have 10 or more.
        assert_eq!(
            start.stepped(Rules { radius: 2, birth: 9, survival: 9, border: 0 }),
            drawn([5, 1, 4], "##### ##.## ##.## #####")
        );
    }

    #[test]
    fn in_three_dimensions_a_cell_has_twenty_six_neighbours() {
        // In a cube of air, a corner has 19 neighbours outside, an edge 15, a face 9, and the middle none.
        let (air, rules) = (
            drawn([3, 3, 3], &".".repeat(27)),
            Rules { radius: 1, birth: 15, survival: 13, border: 0 },
        );
        assert_eq!(air.stepped(rules), drawn([3, 3, 3], "### #.# ###  #.# ... #.#  ### #.# ###"));
        assert_eq!(
            air.stepped(Rules { birth: 16, ..rules }),
            drawn([3, 3, 3], "#.# ... #.#  ... ... ...  #.# ... #.#")
        );
        // Next, a face has 9 + 12 and fills, and the middle has 20.
        assert_eq!(air.stepped(rules).stepped(rules), drawn([3, 3, 3], &"#".repeat(27)));
    }
}
