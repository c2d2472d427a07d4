//! The player's settings and key bindings, as `settings.ron` holds them.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::RangeInclusive,
};

use bevy::{
    prelude::*,
    reflect::{
        Typed,
        enums::{DynamicEnum, DynamicVariant},
    },
};
use serde::{Deserialize, Serialize};

use super::input::keyboard_layout::KeyboardLayout;
use crate::{
    Quality,
    art::sound::DEFAULT_VOLUME,
    terrain::{Life, Terrain},
};

/// The version of the format of settings, which is numbered apart from that of recipes.
const FORMAT: u32 = 2;

// The range that each setting may take.
pub(super) const VIEW_DISTANCES: RangeInclusive<f32> = 1000.0..=64_000.0;
pub(super) const RENDER_SCALES: RangeInclusive<f32> = 0.25..=2.0;
pub(super) const FRAME_LIMITS: RangeInclusive<f32> = 15.0..=360.0;
pub(super) const FIELDS_OF_VIEW: RangeInclusive<f32> = 30.0..=100.0;
pub(super) const MOUSE_SPEEDS: RangeInclusive<f32> = 0.1..=5.0;
pub(super) const INTERFACE_SCALES: RangeInclusive<f32> = 0.6..=2.5;
pub(super) const VOLUMES: RangeInclusive<f32> = 0.0..=1.0;

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    /// The version of the file's format.
    format: u32,
    /// `None` takes the one that suits the graphics driver.
    pub quality: Option<Quality>,
    /// In metres. `None` takes the quality's own.
    pub view_distance: Option<f32>,
    /// The resolution of the land, as a share of the window's width and height. The UI keeps the window's.
    pub render_scale: f32,
    pub full_screen: bool,
    /// Whether each frame waits for the display.
    pub vsync: bool,
    /// The most frames a second, if there is a limit.
    pub frame_limit: Option<f32>,
    /// From the top of the view to the bottom, in degrees.
    pub field_of_view: f32,
    /// From 0 for silence to 1.
    pub volume: f32,
    pub mouse_speed: f32,
    pub invert_mouse: bool,
    /// A and D turn, and the left button looks around.
    pub classic_steering: bool,
    pub interface_scale: f32,
    /// Whether there are animals and people.
    pub life: bool,
    pub minimap: bool,
    pub compass: bool,
    /// Whether the list of controls is shown.
    pub controls: bool,
    /// Whether hints are shown, and the names of those that have done their work.
    pub hints: bool,
    pub learned: BTreeSet<String>,
    /// The keys that have been changed, by the names of Bevy's `KeyCode`.
    keys: BTreeMap<Action, String>,
    /// What the player's keys have been seen to type.
    #[serde(skip_serializing_if = "KeyboardLayout::is_unknown")]
    pub layout: KeyboardLayout,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            format: FORMAT,
            quality: None,
            view_distance: None,
            render_scale: 1.0,
            full_screen: false,
            vsync: true,
            frame_limit: None,
            field_of_view: 52.0,
            volume: DEFAULT_VOLUME,
            mouse_speed: 1.0,
            invert_mouse: false,
            classic_steering: false,
            interface_scale: 1.0,
            life: true,
            minimap: true,
            compass: true,
            controls: false,
            hints: true,
            learned: BTreeSet::new(),
            keys: BTreeMap::new(),
            layout: KeyboardLayout::default(),
        }
    }
}

/// Something that a key does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Action {
    Forward,
    Left,
    Back,
    Right,
    Sprint,
    Jump,
    Descend,
    Fly,
    /// Switches between first and third person.
    View,
    /// Makes the time of day pass quickly, while it is held.
    Hurry,
    Map,
    Workbench,
    Screenshot,
    /// Shows or hides the list of controls.
    Help,
    /// Speaks to someone, or has the horse follow the road.
    Interact,
    Glider,
    Horse,
    Boat,
    Camp,
    Journal,
    Photo,
}

/// Each action's default key. It is indexed by [`Action`], so it must keep that order.
pub(super) const DEFAULT_KEYS: [(Action, KeyCode); 21] = [
    (Action::Forward, KeyCode::KeyW),
    (Action::Left, KeyCode::KeyA),
    (Action::Back, KeyCode::KeyS),
    (Action::Right, KeyCode::KeyD),
    (Action::Sprint, KeyCode::ShiftLeft),
    (Action::Jump, KeyCode::Space),
    (Action::Descend, KeyCode::KeyC),
    (Action::Fly, KeyCode::KeyF),
    (Action::View, KeyCode::KeyV),
    (Action::Hurry, KeyCode::KeyT),
    (Action::Map, KeyCode::KeyM),
    (Action::Workbench, KeyCode::KeyE),
    (Action::Screenshot, KeyCode::F2),
    (Action::Help, KeyCode::F1),
    (Action::Interact, KeyCode::KeyR),
    (Action::Glider, KeyCode::KeyG),
    (Action::Horse, KeyCode::KeyH),
    (Action::Boat, KeyCode::KeyB),
    (Action::Camp, KeyCode::KeyK),
    (Action::Journal, KeyCode::KeyJ),
    (Action::Photo, KeyCode::KeyP),
];

impl Settings {
    /// The key that is bound to an action.
    pub(super) fn key(&self, action: Action) -> KeyCode {
        self.keys
            .get(&action)
            .and_then(|name| key_named(name))
            .unwrap_or(DEFAULT_KEYS[action as usize].1)
    }

    /// What is printed on an action's key.
    pub(super) fn key_label(&self, action: Action) -> String {
        self.layout.label(self.key(action))
    }

    /// Whether any action has this key.
    pub(super) fn is_bound(&self, key: KeyCode) -> bool {
        DEFAULT_KEYS.iter().any(|&(action, _)| self.key(action) == key)
    }

    /// Binds a key to an action. An action that had the key takes this one's old key, so that none is left
    /// without.
    pub(super) fn bind(&mut self, action: Action, key: KeyCode) {
        let old = self.key(action);
        if let Some((other, _)) =
            DEFAULT_KEYS.into_iter().find(|&(other, _)| self.key(other) == key)
        {
            self.keys.insert(other, format!("{old:?}"));
        }
        self.keys.insert(action, format!("{key:?}"));
    }

    /// These settings in the present format. An action that format 1 lacked may find its key taken, and
    /// then gets one that was given up for it.
    pub(super) fn upgraded(mut self) -> Self {
        self.format = FORMAT;
        for (action, key) in DEFAULT_KEYS.into_iter().skip(Action::Interact as usize) {
            let is_taken =
                DEFAULT_KEYS.iter().any(|&(other, _)| other != action && self.key(other) == key);
            let free =
                DEFAULT_KEYS.into_iter().map(|(_, key)| key).find(|&key| !self.is_bound(key));
            if let Some(free) = free.filter(|_| is_taken && self.key(action) == key) {
                self.keys.insert(action, format!("{free:?}"));
            }
        }
        self
    }

    /// These settings with every number within its range, as the file may have been edited by hand.
    pub(super) fn clamped(mut self) -> Self {
        // Unlike `f32::clamp`, this replaces NaN too.
        let clamp =
            |value: f32, range: RangeInclusive<f32>| value.max(*range.start()).min(*range.end());
        self.view_distance = self.view_distance.map(|distance| clamp(distance, VIEW_DISTANCES));
        self.render_scale = clamp(self.render_scale, RENDER_SCALES);
        self.frame_limit = self.frame_limit.map(|limit| clamp(limit, FRAME_LIMITS));
        self.field_of_view = clamp(self.field_of_view, FIELDS_OF_VIEW);
        self.volume = clamp(self.volume, VOLUMES);
        self.mouse_speed = clamp(self.mouse_speed, MOUSE_SPEEDS);
        self.interface_scale = clamp(self.interface_scale, INTERFACE_SCALES);
        self
    }
}

/// Parses the name of a `KeyCode` variant, such as `KeyW`.
fn key_named(name: &str) -> Option<KeyCode> {
    // Only a variant with no fields will do.
    KeyCode::type_info().as_enum().ok()?.variant(name)?.as_unit_variant().ok()?;
    KeyCode::from_reflect(&DynamicEnum::new(name, DynamicVariant::Unit))
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Settings>().add_systems(
        Update,
        (apply_view_distance, apply_life)
            .chain()
            .run_if(resource_changed::<Settings>)
            .in_set(super::GameSystems::Apply),
    );
}

fn apply_life(settings: Res<Settings>, setup: Res<super::Setup>, mut life: ResMut<Life>) {
    life.enabled = settings.life && setup.has_life;
}

/// Copies the setting to the terrain, which is marked as changed only if it differs.
pub(super) fn apply_view_distance(settings: Res<Settings>, terrain: ResMut<Terrain>) {
    terrain
        .map_unchanged(|terrain| &mut terrain.view_distance)
        .set_if_neq(settings.view_distance.map(f64::from));
}
