//! Scatter rules: which trees, plants and rocks a biome has, and where they stand.

use serde::{Deserialize, Serialize};

use super::{
    Colour, Span, Texture,
    field::{choice, section},
};

/// The most objects to a hectare in one biome, apart from grass and flowers.
const MAX_OBJECT_DENSITY: f32 = 2000.0;
/// The most grass and flowers to a hectare in one biome.
const MAX_TUFT_DENSITY: f32 = 150_000.0;

/// A kind of generated object. Each comes in several shapes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Model {
    /// Spruce and fir.
    Conifer,
    /// Oak and beech.
    #[default]
    Broadleaf,
    /// A slender tree with white bark.
    Birch,
    /// A coconut palm.
    Palm,
    /// A ribbed column with arms.
    Cactus,
    /// A leafy shrub.
    Bush,
    /// A tuft in the colour of the ground under it.
    Grass,
    /// A few stems in bloom. The tint colours the petals.
    Flowers,
    /// A boulder.
    Rock,
    /// A fallen trunk.
    Log,
    /// A crown of fronds.
    Fern,
    /// Tall stems with plumes.
    Reeds,
    /// A low, wiry shrub in bloom. The tint colours the flowers.
    Heath,
    /// A length of dry stone wall, for the boundaries of fields.
    Wall,
}
choice!(Model: Conifer, Broadleaf, Birch, Palm, Cactus, Bush, Grass, Flowers, Rock, Log, Fern, Reeds, Heath, Wall);

impl Model {
    /// The mean colour of the part that takes a tint.
    pub(super) fn colour(self) -> Colour {
        Colour::hex(match self {
            Self::Conifer => 0x3f5635,
            Self::Broadleaf => 0x566f33,
            Self::Birch => 0x6f843a,
            Self::Palm => 0x5c7634,
            Self::Cactus => 0x64784a,
            Self::Bush => 0x556a35,
            Self::Grass => 0x66753a,
            Self::Flowers => 0xeeeadb,
            Self::Rock => 0x85837c,
            Self::Wall => 0x85837c,
            Self::Log => 0x66553f,
            Self::Fern => 0x4c6234,
            Self::Reeds => 0x7b8448,
            Self::Heath => 0x8d6680,
        })
    }

    /// The area of ground under its crown, divided by its height squared. It is zero for all but
    /// trees.
    pub(crate) fn crown_area_ratio(self) -> f32 {
        match self {
            Self::Conifer | Self::Birch => 0.2,
            Self::Broadleaf => 0.5,
            Self::Palm => 0.2,
            _ => 0.0,
        }
    }
}

section! {
    /// One kind of object, and where it stands. It thins out toward the ends of each range.
    ScatterRule {
        /// The kind of object. With a `file`, it says only how the object behaves: whether it
        /// sways, blocks the way, and counts as forest.
        model: Model = Model::Broadleaf;
        /// The path of a glTF model of your own (.glb or .gltf), relative to the recipe. If empty,
        /// a generated model is used.
        file: String = String::new();
        /// The name of a species, for a tree or a `Bush`: one of the recipe's `species`, or a built-in
        /// one. If empty, the model's own is used.
        species: String = String::new();
        /// The ages of its smallest and its largest trees, from a sapling (0) to a veteran (1).
        ages: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// The share of its trees that stand dead.
        dead: f32 = 0.0, 0.0..=1.0;
        /// How many stand on a hectare (100 × 100 m) inside a clump. Higher values pack them
        /// closer.
        density: f32 = 20.0, 0.0..=MAX_TUFT_DENSITY, "per ha";
        /// About how much of the land lies in clumps, such as woods. At 1 the objects are spread
        /// everywhere.
        cover: f32 = 1.0, 0.0..=1.0;
        /// The size of the clumps and of the gaps between them. Rules with the same value clump in
        /// the same places.
        clump_scale: f32 = 400.0, 2.0..=10_000.0, "m";
        /// The density between clumps, as a share of that inside them. At 0 the gaps are empty.
        strays: f32 = 0.0, 0.0..=1.0;
        /// About how much of each clump is open glades. All rules have theirs in the same places.
        glades: f32 = 0.0, 0.0..=0.6;
        /// The least and greatest height of an object, or length of a log. Most are nearer the
        /// small end.
        sizes: Span = Span(10.0, 18.0), 0.05..=100.0, "m";
        /// The lowest and the highest ground that it stands on, measured from sea level. The upper
        /// end makes a tree line.
        heights: Span = Span(-10_000.0, 10_000.0), -10_000.0..=10_000.0, "m";
        /// The gentlest and the steepest slope that it stands on, from level (0) to vertical (90).
        slopes: Span = Span(0.0, 38.0), 0.0..=90.0, "°";
        /// The range of wetness that it stands in, from dry ridges (0) to wet hollows (1).
        wetness: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// The range of tree cover that it stands under, from open ground (0) to a closed canopy (1).
        /// A rule that sets this is undergrowth, and adds no cover itself.
        wooded: Span = Span(0.0, 1.0), 0.0..=1.0;
        /// Its lowest and highest ground, measured from the nearest water. Ground that is far from any
        /// counts as 20 m. With a lower end under 0, it also stands in the water.
        above_water: Span = Span(0.0, 20.0), -5.0..=20.0, "m";
        /// Whether nothing else may stand inside it, as suits boulders.
        solid: bool = false;
        /// The only ground textures that it stands on. If empty, it stands on any.
        on: Vec<Texture> = Vec::new(), 0.0..=Texture::ALL.len() as f32;
        /// The range of each object's random rotation about its upright axis. At 0 they all face
        /// the same way.
        turn: f32 = 360.0, 0.0..=360.0, "°";
        /// The most that an object leans, in a random direction. Higher values look more unruly.
        tilt: f32 = 4.0, 0.0..=60.0, "°";
        /// The colour that its leaves, petals or stone are shifted toward, by `tint_strength`.
        tint: Colour = Colour::hex(0x808080);
        /// How much it is tinted, from its own colour (0) to the colour of `tint` (1).
        tint_strength: f32 = 0.0, 0.0..=1.0;
    }
}

impl ScatterRule {
    /// Whether it places generated grass or flowers, which are numerous and drawn only near the
    /// viewer.
    pub(crate) fn is_tuft(&self) -> bool {
        use Model::{Fern, Flowers, Grass, Heath, Reeds};
        matches!(self.model, Grass | Flowers | Fern | Reeds | Heath) && self.file.is_empty()
    }

    /// Whether it stands only under some range of tree cover.
    pub(crate) fn is_undergrowth(&self) -> bool {
        self.wooded != Span(0.0, 1.0)
    }
}

/// Fails if one biome's rules together place more objects, or more tufts, than can be drawn.
pub(super) fn check_total_density(rules: &[ScatterRule]) -> Result<(), String> {
    for (tufts, limit, noun) in
        [(false, MAX_OBJECT_DENSITY, "objects"), (true, MAX_TUFT_DENSITY, "tufts")]
    {
        let of_kind = rules.iter().filter(|rule| rule.is_tuft() == tufts);
        let total: f32 = of_kind.map(|rule| rule.density).sum();
        if total > limit {
            return Err(format!("{total} {noun} to a hectare are too many; use {limit} or fewer"));
        }
    }
    Ok(())
}
