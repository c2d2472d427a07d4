//! What lies under a biome.

use serde::{Deserialize, Serialize};

use super::{
    Colour, Texture,
    field::{choice, section},
};

/// What a cave is made of, beyond the ramp that leads into it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum CaveShape {
    /// Tunnels and caverns, from 3D noise.
    #[default]
    Tunnels,
    /// Chambers, from a 3D cellular automaton.
    Chambers,
    /// A level maze, from a 2D cellular automaton.
    Maze,
}
choice!(CaveShape: Tunnels, Chambers, Maze);

section! {
    /// Caves. Each has a mouth in a knoll, and a ramp down to a hall from which the rest spreads.
    Caves {
        /// The chance of one in each square of 640 m that has dry, walkable ground for a mouth.
        chance: f32 = 0.0, 0.0..=1.0;
        /// Which of the three sections below shapes it.
        shape: CaveShape = CaveShape::Tunnels;
        /// How far it spreads.
        radius: f32 = 48.0, 15.0..=55.0, "m";
        /// Joins isolated pockets by corridors. If not, they are left as rock.
        joins: bool = true;
        /// Draws it as cubes of one metre.
        blocky: bool = false;
        /// About how much of it has stalactites and stalagmites.
        dripstones: f32 = 0.4, 0.0..=1.0;
        /// The texture of its walls.
        texture: Texture = Texture::Rock;
        /// The mean colour of its walls.
        colour: Colour = Colour::hex(0x827a6e);
        /// For `Tunnels`.
        tunnels: Tunnels = Tunnels::default();
        /// For `Chambers`.
        chambers: Chambers = Chambers::default();
        /// For `Maze`.
        maze: Maze = Maze::default();
    }
}

section! {
    /// Tunnels run where one noise is near zero, and caverns open where another is high.
    Tunnels {
        /// The wavelength of their bends.
        scale: f32 = 26.0, 8.0..=100.0, "m";
        /// About how wide they are.
        width: f32 = 5.0, 2.0..=15.0, "m";
        /// From none (0) to one great cavern (1).
        caverns: f32 = 0.35, 0.0..=1.0;
    }
}

section! {
    /// A 3D cellular automaton on cells of 3 m. At a radius of 1, a cell has 26 neighbours.
    Chambers {
        /// The chance that a cell starts as rock.
        fill: f32 = 0.51, 0.0..=1.0;
        /// How many times the rules are applied.
        steps: u32 = 4, 0.0..=12.0;
        /// How far away a neighbour can be.
        radius: u32 = 1, 1.0..=3.0, "cells";
        /// Air becomes rock if at least this many neighbours are rock.
        birth: u32 = 15, 0.0..=343.0;
        /// Rock stays if at least this many neighbours are rock.
        survival: u32 = 13, 0.0..=343.0;
        /// The thickness of the rim that is always rock.
        border: u32 = 1, 0.0..=4.0, "cells";
    }
}

section! {
    /// A 2D cellular automaton on cells of 3 m. At a radius of 1, a cell has 8 neighbours.
    Maze {
        /// The chance that a cell starts as rock.
        fill: f32 = 0.47, 0.0..=1.0;
        /// How many times the rules are applied.
        steps: u32 = 3, 0.0..=12.0;
        /// How far away a neighbour can be.
        radius: u32 = 1, 1.0..=3.0, "cells";
        /// Air becomes rock if at least this many neighbours are rock.
        birth: u32 = 5, 0.0..=49.0;
        /// Rock stays if at least this many neighbours are rock.
        survival: u32 = 4, 0.0..=49.0;
        /// The thickness of the rim that is always rock.
        border: u32 = 1, 0.0..=4.0, "cells";
        /// From the floor to the roof.
        wall_height: f32 = 5.0, 2.5..=14.0, "m";
    }
}
