//! The options that commands share, and the parsers of their values.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use glam::DVec2;

use super::CliResult;
pub(super) use crate::recipe::arguments::{number_parser, parse_height_range, parse_pair};
use crate::{
    Season, Weather,
    export::job::MAX_SIZE,
    io::{text::same_name, user_folder},
    noise::Seed,
    recipe::{Recipe, fingerprint},
    world::{EXTENT, World},
};

/// Why `--underground` is refused.
pub(super) const NO_ROOM_UNDERGROUND: &str = "there is no room to stand in a cave under --at; try a point of the path that `find cave` gives";

/// Which world, and where in it.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "World")]
pub(super) struct WorldOptions {
    /// A preset's name, a recipe file, a saved game, or `last` for the game last played [default: earth].
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub world: Option<PathBuf>,
    /// A whole number or any text, to use in place of the recipe's own seed.
    #[arg(long, global = true, allow_negative_numbers = true)]
    pub seed: Option<String>,
    /// A position in metres. X is east and Z is south.
    #[arg(long, global = true, value_name = "X,Z", allow_hyphen_values = true, value_parser = parse_position)]
    pub at: Option<DVec2>,
    /// How many threads generate land: up to 256 [default: one for each core].
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub threads: Option<u16>,
}

/// The weather and the time of year.
#[derive(clap::Args, Clone, Copy, Default, PartialEq)]
pub(super) struct SkyOptions {
    /// Keep one kind of weather [default: what the date brings; the first day is fine].
    #[arg(
        long,
        ignore_case = true,
        hide_possible_values = true,
        value_name = "clear|cloudy|fog|rain|storm|snow"
    )]
    pub weather: Option<Weather>,
    /// Go to the middle of a season [default: the saved date, or early summer].
    #[arg(
        long,
        ignore_case = true,
        hide_possible_values = true,
        value_name = "spring|summer|autumn|winter"
    )]
    pub season: Option<Season>,
}

impl WorldOptions {
    /// Turns `--world last` into the path of the newest save, unless a file has that name.
    pub fn with_last_resolved(mut self) -> CliResult<Self> {
        if same_name("last", &self.source().to_string_lossy()) && !self.source().is_file() {
            let folder = user_folder::locate();
            let newest = user_folder::saves_in(&folder).into_iter().next();
            self.world = Some(newest.ok_or_else(|| {
                format!("--world last: no game has been saved in {} yet", folder.display())
            })?);
        }
        Ok(self)
    }

    /// The preset's name or the file that `--world` gives, or `earth`.
    pub fn source(&self) -> &Path {
        self.world.as_deref().unwrap_or(Path::new("earth"))
    }

    /// Loads the recipe of `--world`, and applies `--seed` to it.
    pub fn load_recipe(&self) -> CliResult<Recipe> {
        Ok(self.apply_seed(Recipe::open(self.source())?))
    }

    /// `recipe` with `--seed` in place of its own. Another seed is another world, so it loses its
    /// journal.
    pub fn apply_seed(&self, mut recipe: Recipe) -> Recipe {
        let Some(text) = &self.seed else { return recipe };
        if text.parse::<Seed>() != Ok(recipe.seed) {
            recipe = recipe.without_journal();
        }
        recipe.set_seed(text);
        recipe
    }

    /// Builds the chosen world. For a save, it warns of imported files that have changed since.
    pub fn load_world(&self) -> CliResult<World> {
        let world = World::new(self.load_recipe()?)?;
        let saved_fingerprints = fingerprint::read_from_save(self.source());
        for file in fingerprint::changed_files(&saved_fingerprints, &world.fingerprints()) {
            eprintln!("warning: {file} has changed since this game was saved, and so has its land");
        }
        Ok(world)
    }

    /// Builds the chosen world, checks its art files, and returns what the game is started with.
    #[cfg(feature = "game")]
    pub fn game_setup(&self, quality: crate::Quality) -> CliResult<crate::game::Setup> {
        let world = self.load_world()?;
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
pub(super) fn quality_parser() -> impl TypedValueParser<Value = crate::Quality> {
    use crate::Quality::*;
    clap::builder::PossibleValuesParser::new(["low", "medium", "high"]).map(|name| {
        match &*name.to_lowercase() {
            "low" => Low,
            "medium" => Medium,
            _ => High,
        }
    })
}

/// A parser of a path that has one of `extensions`, in any letter case.
pub(super) fn path_parser(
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

pub(super) fn picture_path_parser() -> impl TypedValueParser<Value = PathBuf> {
    path_parser(&["png", "jpg", "jpeg"])
}

/// Parses `X,Z`, in metres within the world's extent.
fn parse_position(text: &str) -> Result<DVec2, String> {
    parse_pair(text, [-EXTENT..=EXTENT, -EXTENT..=EXTENT])
}

/// Parses the number of samples along the side of a map or an export.
pub(super) fn parse_side(text: &str) -> Result<usize, String> {
    let side = text.trim().parse().ok().filter(|side| (2..=MAX_SIZE).contains(side));
    side.ok_or_else(|| format!("it is square, so give one whole number from 2 to {MAX_SIZE}"))
}

/// Parses the size of a picture or a window in pixels, such as `1280x720`.
#[cfg(feature = "game")]
pub(super) fn parse_resolution(text: &str) -> Result<glam::UVec2, String> {
    let pixels = |text: &str| text.trim().parse().ok().filter(|side| (16..=8192).contains(side));
    text.split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(glam::UVec2::new(pixels(width)?, pixels(height)?)))
        .ok_or_else(|| "expected a width and a height from 16 to 8192, like 1280x720".into())
}
