//! The settings of a biome's caves.

use serde::{Deserialize, Serialize};

use super::{
    Colour, Texture,
    field::{choice, section},
};

/// How the inside of a cave is generated, beyond the ramp that leads into it.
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
    /// A biome's caves. Each has a mouth in a small hill, and a ramp down to a hall from which the
    /// rest spreads; or else it is a `system` of many halls.
    Caves {
        /// The chance of a cave in each 640 m square that has dry, walkable ground for a mouth. At
        /// 0 there are none.
        chance: f32 = 0.0, 0.0..=1.0;
        /// Winding `Tunnels`, irregular `Chambers` or a level `Maze`. Each has its own settings
        /// below.
        shape: CaveShape = CaveShape::Tunnels;
        /// How far a cave spreads from its middle. Higher values give larger caves.
        radius: f32 = 48.0, 15.0..=55.0, "m";
        /// Digs corridors to hollows that are cut off from the rest. If off, those are filled with
        /// rock.
        joins: bool = true;
        /// Builds caves from one-metre cubes instead of smooth walls.
        blocky: bool = false;
        /// About how much of a cave has stalactites and stalagmites, from none (0) to all (1).
        dripstones: f32 = 0.4, 0.0..=1.0;
        /// The texture of the walls.
        texture: Texture = Texture::Rock;
        /// The average colour of the walls and the floor.
        colour: Colour = Colour::hex(0x827a6e);
        /// Makes each cave a branching system. `shape` then gives its halls their pillars and
        /// alcoves, and `radius` and `joins` do nothing.
        system: CaveSystem = CaveSystem::default();
        /// The settings used when `shape` is `Tunnels`.
        tunnels: Tunnels = Tunnels::default();
        /// The settings used when `shape` is `Chambers`.
        chambers: Chambers = Chambers::default();
        /// The settings used when `shape` is `Maze`.
        maze: Maze = Maze::default();
    }
}

section! {
    /// A cave that opens in a cliff, a sinkhole or a stream's sink, and leads down through several
    /// halls to a chamber of crystals.
    CaveSystem {
        /// Whether the biome's caves are made this way.
        enabled: bool = false;
        /// About how far it is from the mouth to the deepest chamber. Side passages add to this.
        length: f32 = 340.0, 100.0..=600.0, "m";
        /// About how far below the mouth that chamber lies. No passage is too steep to walk.
        depth: f32 = 60.0, 10.0..=150.0, "m";
        /// The chance that a hall has a pool.
        pools: f32 = 0.5, 0.0..=1.0;
        /// The chance that a hall near enough to the surface has a shaft up to the daylight.
        shafts: f32 = 0.6, 0.0..=1.0;
        /// The chance of a second way out, where the land allows one.
        exits: f32 = 0.7, 0.0..=1.0;
    }
}

section! {
    /// Tunnels run where one noise is near zero, and caverns open where another is high.
    Tunnels {
        /// The size of the tunnels' bends and of the caverns. Higher values give fewer, straighter
        /// tunnels.
        scale: f32 = 26.0, 8.0..=100.0, "m";
        /// About how wide a tunnel is, from wall to wall.
        width: f32 = 5.0, 2.0..=15.0, "m";
        /// How much of the cave opens into caverns, from none (0) to one great cavern (1).
        caverns: f32 = 0.35, 0.0..=1.0;
    }
}

section! {
    /// Chambers are grown by a 3D cellular automaton, which smooths random 3 m cells of rock and
    /// air. At a `radius` of 1, a cell has 26 neighbours.
    Chambers {
        /// The chance that a cell starts as rock. Higher values leave less open space.
        fill: f32 = 0.51, 0.0..=1.0;
        /// How many times the cells are smoothed. More steps give rounder walls and fewer small
        /// pockets.
        steps: u32 = 4, 0.0..=12.0;
        /// How far away a cell's neighbours can be. Higher values give broader shapes, and need a
        /// higher `birth` and `survival`.
        radius: u32 = 1, 1.0..=3.0, "cells";
        /// Air turns to rock if at least this many neighbours are rock. Higher values leave more
        /// open space.
        birth: u32 = 15, 0.0..=343.0;
        /// Rock stays rock if at least this many neighbours are rock. Higher values leave more open
        /// space.
        survival: u32 = 13, 0.0..=343.0;
        /// The thickness of the outer rim that is always rock. Higher values shrink the cave.
        border: u32 = 1, 0.0..=4.0, "cells";
    }
}

section! {
    /// A maze is grown by a 2D cellular automaton, which smooths random 3 m cells of rock and air.
    /// At a `radius` of 1, a cell has 8 neighbours.
    Maze {
        /// The chance that a cell starts as rock. Higher values leave less open space.
        fill: f32 = 0.47, 0.0..=1.0;
        /// How many times the cells are smoothed. More steps give rounder walls and fewer small
        /// pockets.
        steps: u32 = 3, 0.0..=12.0;
        /// How far away a cell's neighbours can be. Higher values give broader shapes, and need a
        /// higher `birth` and `survival`.
        radius: u32 = 1, 1.0..=3.0, "cells";
        /// Air turns to rock if at least this many neighbours are rock. Higher values leave more
        /// open space.
        birth: u32 = 5, 0.0..=49.0;
        /// Rock stays rock if at least this many neighbours are rock. Higher values leave more open
        /// space.
        survival: u32 = 4, 0.0..=49.0;
        /// The thickness of the outer rim that is always rock. Higher values shrink the cave.
        border: u32 = 1, 0.0..=4.0, "cells";
        /// The height of the passages, from floor to roof.
        wall_height: f32 = 5.0, 2.5..=14.0, "m";
    }
}
