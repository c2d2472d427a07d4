//! Tests that blocks do not depend on how the land is cut up, and that nothing grows in them.

use glam::{DVec2, Vec3Swizzles};

use super::*;
use crate::{Recipe, world::scatter::HeightPrecision};

fn craggy_world() -> World {
    let ron = "(erosion: (enabled: false), biomes: [(
        relief: (multiplier: 110, height_offset: 200, layers: [(scale: 140)]), bedrock: (crags: 1),
        scatter: [(density: 400, slopes: (0, 90)), (model: Rock, density: 80, sizes: (2, 3), solid: true)])])";
    World::new(Recipe::from_ron(ron).unwrap()).unwrap()
}

fn square(north_west: DVec2, side: f64) -> Bounds {
    Bounds { min: north_west, max: north_west + side }
}

const QUARTERS: [DVec2; 4] = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE];

#[test]
fn the_blocks_of_a_square_are_those_of_its_quarters() {
    let world = craggy_world();
    for (tier, reach) in Tier::ALL.into_iter().zip([LEDGE_REACH, CRAG_REACH]) {
        let whole = world.blocks(square(DVec2::ZERO, 256.0), tier);
        let parts =
            QUARTERS.map(|corner| world.blocks(square(corner * 128.0, 128.0), tier)).concat();
        assert!(whole.len() > 3 && parts.len() == whole.len(), "{tier:?}: {}", whole.len());
        assert!(
            parts.iter().all(|block| whole.contains(block) && f64::from(block.radius()) < reach)
        );
    }
}

#[test]
fn no_tree_stands_in_a_boulder_or_a_block_even_across_a_border() {
    let world = craggy_world();
    let objects = QUARTERS
        .map(|corner| world.objects(corner * 64.0, 64.0, HeightPrecision::Rough, |_| true))
        .concat();
    let (boulders, trees): (Vec<_>, Vec<_>) =
        objects.into_iter().partition(|object| object.rule.solid);
    let blocks =
        Tier::ALL.map(|tier| world.blocks(square(DVec2::splat(-32.0), 192.0), tier)).concat();
    assert!(boulders.len() > 20 && trees.len() > 200 && blocks.len() > 20);
    for foot in trees.iter().map(|tree| tree.position) {
        let at = foot.xz();
        assert!(boulders.iter().all(|rock| rock.position.xz().distance(at) > f64::from(rock.size)));
        assert!(
            !blocks.iter().any(|block| block.covers(at, 0.0) && block.top_at(at) > foot.y as f32)
        );
    }
}
