//! The generator alone, as a server or a tool would use it. It builds with `--no-default-features`.

use landloom::{
    Recipe, RecipeError, World,
    glam::{DVec3, Vec3},
    noise::Seed,
};

fn main() -> Result<(), RecipeError> {
    let mut recipe = Recipe::open("earth")?;
    recipe.seed = Seed(42);
    let world = World::new(recipe)?;

    let start = world.start().position;
    let here = world.probe(start);
    let biome = &world.recipe().biomes[here.biome].name;
    println!("{start} is {biome}, {:.1} m high, and faces {:.2}", here.height, world.normal(start));

    for place in world.places_near(start, 1000.0) {
        println!("{} is a {} at {:.0}", place.name, place.kind, place.position);
    }

    let eye = DVec3::new(start.x, f64::from(here.height) + 100.0, start.y);
    match world.cast_ray(eye, Vec3::new(1.0, -0.2, 0.0), 5000.0) {
        Some(hit) => {
            println!("looking east from 100 m up, the ground is {:.0} m away", hit.distance(eye))
        }
        None => println!("looking east from 100 m up, there is no ground within 5 km"),
    }
    Ok(())
}
