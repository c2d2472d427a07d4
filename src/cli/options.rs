//! The options that commands share, and the parsers of their values.

use std::{
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

use clap::builder::{PathBufValueParser, TypedValueParser};
use glam::DVec2;

use super::Outcome;
use crate::{
    export::job::LARGEST_SIZE,
    noise::Seed,
    recipe::{Recipe, Span, fingerprint},
    world::{EXTENT, World},
};

/// Which world, and where in it.
#[derive(clap::Args)]
#[command(next_help_heading = "World")]
pub(super) struct WorldOptions {
    /// A preset's name, a recipe file or a saved game [default: earth].
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub world: Option<PathBuf>,
    /// A whole number or any text, in place of the recipe's own seed.
    #[arg(long, global = true, allow_negative_numbers = true)]
    pub seed: Option<String>,
    /// A position in metres. X is east and Z is south.
    #[arg(long, global = true, value_name = "X,Z", allow_hyphen_values = true, value_parser = position)]
    pub at: Option<DVec2>,
    /// How many threads generate land: up to 256 [default: one for each core].
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub threads: Option<u16>,
}

impl WorldOptions {
    pub fn source(&self) -> &Path {
        self.world.as_deref().unwrap_or(Path::new("earth"))
    }

    pub fn recipe(&self) -> Outcome<Recipe> {
        Ok(self.seeded(Recipe::open(self.source())?))
    }

    /// The recipe with `--seed` in place of its own.
    pub fn seeded(&self, mut recipe: Recipe) -> Recipe {
        let Some(text) = &self.seed else { return recipe };
        if text.parse::<Seed>() != Ok(recipe.seed) {
            recipe = recipe.without_journal();
        }
        recipe.set_seed(text);
        recipe
    }

    pub fn open(&self) -> Outcome<World> {
        let world = World::new(self.recipe()?)?;
        for file in fingerprint::changed(&fingerprint::in_save(self.source()), world.fingerprints())
        {
            eprintln!("warning: {file} has changed since this game was saved, and so has its land");
        }
        Ok(world)
    }

    /// What the game is started with.
    #[cfg(feature = "game")]
    pub fn setting_out(&self, quality: crate::Quality) -> Outcome<crate::game::Setup> {
        let world = self.open()?;
        crate::art::check_files(world.recipe())?;
        let threads = self.threads.map(usize::from);
        Ok(crate::game::Setup {
            at: self.at,
            threads,
            ..crate::game::Setup::new(world.into(), quality)
        })
    }

    /// `--at`, or the origin.
    pub fn centre(&self) -> DVec2 {
        self.at.unwrap_or_default()
    }
}

#[cfg(feature = "game")]
pub(super) fn quality() -> impl TypedValueParser<Value = crate::Quality> {
    use crate::Quality::*;
    clap::builder::PossibleValuesParser::new(["low", "medium", "high"]).map(|name| {
        match &*name.to_lowercase() {
            "low" => Low,
            "medium" => Medium,
            _ => High,
        }
    })
}

pub(super) fn position(text: &str) -> Result<DVec2, String> {
    pair(text, [-EXTENT..=EXTENT, -EXTENT..=EXTENT])
}

/// Two numbers with a comma between them.
pub(super) fn pair(text: &str, [first, second]: [RangeInclusive<f64>; 2]) -> Result<DVec2, String> {
    match text.split(',').collect::<Vec<_>>()[..] {
        [a, b] => Ok(DVec2::new(number(first)(a)?, number(second)(b)?)),
        _ => Err("expected two numbers with a comma between them, like 120,-45.5".into()),
    }
}

pub(super) fn number(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| match text.trim().parse() {
        Ok(number) if range.contains(&number) => Ok(number),
        Ok(_) => Err(format!(
            "{} is out of range; use {} to {}",
            text.trim(),
            range.start(),
            range.end()
        )),
        Err(_) => Err(format!("{:?} is not a number", text.trim())),
    }
}

/// The lowest and the highest of some heights.
pub(super) fn heights(text: &str) -> Result<Span, String> {
    let heights = pair(text, [-1e5..=1e5, -1e5..=1e5])?.as_vec2();
    (heights.x < heights.y)
        .then_some(Span(heights.x, heights.y))
        .ok_or_else(|| "write the lower height first".into())
}

/// The samples along the side of a map or an export.
pub(super) fn side(text: &str) -> Result<usize, String> {
    let side = text.trim().parse().ok().filter(|side| (2..=LARGEST_SIZE).contains(side));
    side.ok_or_else(|| format!("it is square, so give one whole number from 2 to {LARGEST_SIZE}"))
}

/// The size of a picture or a window, as `1280x720`.
pub(super) fn size(text: &str) -> Result<glam::UVec2, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (16..=8192).contains(side));
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    sides
        .map(Into::into)
        .ok_or_else(|| "expected a width and a height from 16 to 8192, like 1280x720".into())
}

/// A path with one of some extensions, in any letter case.
pub(super) fn path_ending(
    extensions: &'static [&'static str],
) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| {
        let extension = path.extension().unwrap_or_default();
        if extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            Ok(path)
        } else {
            Err(format!("the name must end in .{}", extensions.join(" or .")))
        }
    })
}

pub(super) fn picture_path() -> impl TypedValueParser<Value = PathBuf> {
    path_ending(&["png", "jpg", "jpeg"])
}
