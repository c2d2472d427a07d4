//! How far each cell of a continent is from the open sea, which tells that from the holes in its outline.

/// The metres from each cell to the nearest one of the sea that is joined to the lattice's first cell,
/// by a flood fill and a chamfer distance transform. All cells along the edges must be sea.
pub(super) fn distances_to_ocean(is_sea: &[bool], width: usize, cell_size: f32) -> Vec<f32> {
    const FAR: f32 = 1e9;
    let mut distances = vec![FAR; is_sea.len()];
    let mut open = vec![0];
    while let Some(at) = open.pop() {
        if is_sea.get(at) == Some(&true) && distances[at] > 0.0 {
            distances[at] = 0.0;
            open.extend([at + 1, at.wrapping_sub(1), at + width, at.wrapping_sub(width)]);
        }
    }
    let diagonal = std::f32::consts::SQRT_2;
    let behind = [(1, 1.0), (width - 1, diagonal), (width, 1.0), (width + 1, diagonal)];
    // One sweep down the rows and, with the array reversed, one up.
    for _ in 0..2 {
        for at in width + 1..distances.len() {
            for (back, cells) in behind {
                distances[at] = distances[at].min(distances[at - back] + cells * cell_size);
            }
        }
        distances.reverse();
    }
    distances
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_enclosed_sea_is_not_ocean() {
        let rows = ["~~~~~~~", "~#####~", "~##~##~", "~#####~", "~~~~~~~"];
        let is_sea: Vec<bool> = rows.concat().chars().map(|cell| cell == '~').collect();
        let distances = distances_to_ocean(&is_sea, 7, 10.0);
        assert_eq!(distances[14..21], [0.0, 10.0, 20.0, 20.0, 20.0, 10.0, 0.0]);
    }
}
