//! Reflection for recipes. The `section!` macro declares each field once, with its default, range,
//! unit and help, and validation, the editor and the reference all read that through [`Setting`].

use std::{any::Any, ops::RangeInclusive};

use super::Colour;
use crate::noise::{Seed, Shape, Source};

const MAX_TEXT_CHARACTERS: usize = 1024;

/// The metadata of a recipe field.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub name: &'static str,
    /// Its doc comment, which the editor and the reference show.
    pub help: &'static str,
    pub unit: &'static str,
    /// The limits of a number, of both numbers of a pair, or of the length of a list.
    pub range: Option<RangeInclusive<f32>>,
}

/// A mutable reference to a field's value, with a variant for each kind of control in the editor.
pub(crate) enum Value<'a> {
    Number(&'a mut f32),
    Count(&'a mut u32),
    Pair(&'a mut (f32, f32)),
    Span(&'a mut Span),
    Switch(&'a mut bool),
    Text(&'a mut String),
    /// The editor does not use this, but edits the text that the seed was typed as.
    Seed(&'a mut Seed),
    Colour(&'a mut Colour),
    Choice(&'a mut dyn Choice),
    List(&'a mut dyn List),
    Section(Section<'a>),
    /// The journal or the edits, which have no controls of their own.
    Record,
}

impl Value<'_> {
    /// Whether it equals another value of the same field. Records count as equal.
    pub fn equals(&mut self, other: &mut Value) -> bool {
        match (self, other) {
            (Self::Number(own), Value::Number(other)) => own == other,
            (Self::Count(own), Value::Count(other)) => own == other,
            (Self::Pair(own), Value::Pair(other)) => own == other,
            (Self::Span(own), Value::Span(other)) => own == other,
            (Self::Switch(own), Value::Switch(other)) => own == other,
            (Self::Text(own), Value::Text(other)) => own == other,
            (Self::Seed(own), Value::Seed(other)) => own == other,
            (Self::Colour(own), Value::Colour(other)) => own == other,
            (Self::Choice(own), Value::Choice(other)) => own.chosen() == other.chosen(),
            (Self::List(own), Value::List(other)) => own.equals(other.as_any()),
            (Self::Section(own), Value::Section(other)) => {
                let mut pairs = own.fields.iter_mut().zip(&mut other.fields);
                pairs.all(|((_, own), (_, other))| own.equals(other))
            }
            _ => true,
        }
    }

    /// Makes it a copy of another value of the same field.
    pub fn assign(&mut self, other: &mut Value) {
        match (self, other) {
            (Self::Number(own), Value::Number(other)) => **own = **other,
            (Self::Count(own), Value::Count(other)) => **own = **other,
            (Self::Pair(own), Value::Pair(other)) => **own = **other,
            (Self::Span(own), Value::Span(other)) => **own = **other,
            (Self::Switch(own), Value::Switch(other)) => **own = **other,
            (Self::Text(own), Value::Text(other)) => own.clone_from(other),
            (Self::Seed(own), Value::Seed(other)) => **own = **other,
            (Self::Colour(own), Value::Colour(other)) => **own = **other,
            (Self::Choice(own), Value::Choice(other)) => own.choose(other.chosen()),
            (Self::List(own), Value::List(other)) => own.assign(other.as_any()),
            (Self::Section(own), Value::Section(other)) => {
                for ((_, own), (_, other)) in own.fields.iter_mut().zip(&mut other.fields) {
                    own.assign(other);
                }
            }
            _ => {}
        }
    }
}

/// Checks that a text is short, and on one line.
pub(super) fn check_text(text: &str) -> Result<(), String> {
    if text.chars().count() > MAX_TEXT_CHARACTERS {
        Err(format!("it is longer than {MAX_TEXT_CHARACTERS} characters"))
    } else if text.contains(char::is_control) {
        Err(format!("{text:?} holds a control character"))
    } else {
        Ok(())
    }
}

/// One struct of the recipe, as a list of its fields.
pub(crate) struct Section<'a> {
    #[cfg_attr(not(test), expect(dead_code, reason = "only the reference names sections"))]
    pub name: &'static str,
    pub help: &'static str,
    pub fields: Vec<(Field, Value<'a>)>,
    /// Makes a value of its type, whose fields have the defaults that omitted ones take.
    pub make_default: fn() -> Box<dyn Setting>,
}

/// A type that a recipe field can have.
pub(crate) trait Setting {
    /// Borrows it as a [`Value`], so that generic code can read or edit it.
    fn value(&mut self) -> Value<'_>;

    /// Takes from `base` each field that is not written. `is_written` takes a field's name after `path`.
    /// Only a section has fields.
    fn inherit(&mut self, _base: &Self, _path: &str, _is_written: &dyn Fn(&str) -> bool)
    where
        Self: Sized,
    {
    }
}

/// An enum without data, as the editor's drop-down list sees it.
pub(crate) trait Choice {
    /// The names of the variants, in order.
    fn options(&self) -> &'static [&'static str];
    /// The index of the current variant.
    fn chosen(&self) -> usize;
    /// Changes to the variant at `index`.
    fn choose(&mut self, index: usize);
}

/// A `Vec` of settings, with the type of its items erased.
pub(crate) trait List {
    fn items(&mut self) -> Vec<Value<'_>>;
    fn push_default(&mut self);
    /// Puts a copy of an item after it.
    fn duplicate(&mut self, index: usize);
    fn remove(&mut self, index: usize);
    /// Swaps an item with the one before it.
    fn raise(&mut self, index: usize);
    /// Whether `other` is a list of the same type and the same items.
    fn equals(&self, other: &dyn Any) -> bool;
    /// Copies `other`, if that is a list of the same type.
    fn assign(&mut self, other: &dyn Any);
    /// For downcasting to a list that has an editor of its own, such as a curve.
    fn as_any(&mut self) -> &mut dyn Any;
}

/// The least and the greatest of some quantity, written `(least, greatest)`.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Span(pub f32, pub f32);

impl Span {
    /// How far `value` lies outside the span, which is zero within it.
    pub(crate) fn distance_outside(self, value: f32) -> f32 {
        (self.0 - value).max(value - self.1).max(0.0)
    }
}

impl<T: Setting + Default + Clone + PartialEq + 'static> List for Vec<T> {
    fn items(&mut self) -> Vec<Value<'_>> {
        self.iter_mut().map(Setting::value).collect()
    }

    fn push_default(&mut self) {
        self.push(T::default());
    }

    fn duplicate(&mut self, index: usize) {
        self.insert(index + 1, self[index].clone());
    }

    fn remove(&mut self, index: usize) {
        Vec::remove(self, index);
    }

    fn raise(&mut self, index: usize) {
        self.swap(index - 1, index);
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn assign(&mut self, other: &dyn Any) {
        if let Some(other) = other.downcast_ref() {
            self.clone_from(other);
        }
    }

    fn as_any(&mut self) -> &mut dyn Any {
        self
    }
}

impl<T: Setting + Default + Clone + PartialEq + 'static> Setting for Vec<T> {
    fn value(&mut self) -> Value<'_> {
        Value::List(self)
    }
}

/// Implements [`Setting`] for each type, as the given variant of [`Value`].
macro_rules! impl_setting {
    ($($variant:ident: $type:ty),*) => {$(
        impl Setting for $type {
            fn value(&mut self) -> Value<'_> {
                Value::$variant(self)
            }
        }
    )*};
}
impl_setting!(
    Number: f32, Count: u32, Pair: (f32, f32), Span: Span, Switch: bool, Text: String, Seed: Seed,
    Colour: Colour
);

/// Makes an enum without data a [`Setting`]. List its variants in the order of their declaration.
macro_rules! choice {
    ($type:ident: $($variant:ident),*) => {
        impl $type {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl $crate::recipe::field::Choice for $type {
            fn options(&self) -> &'static [&'static str] {
                &[$(stringify!($variant)),*]
            }

            fn chosen(&self) -> usize {
                *self as usize
            }

            fn choose(&mut self, index: usize) {
                *self = Self::ALL[index];
            }
        }

        impl $crate::recipe::field::Setting for $type {
            fn value(&mut self) -> $crate::recipe::field::Value<'_> {
                $crate::recipe::field::Value::Choice(self)
            }
        }
    };
}
pub(super) use choice;

choice!(Shape: Plain, Ridged, Billow);
choice!(Source: Perlin, Simplex, Value, Worley, DiamondSquare, Sine, Hills, Facets, Heightmap, Custom);

/// Declares a struct of the recipe, with its `Default`, its serde form and its [`Setting`].
///
/// Each field reads `name: Type = default, range, "unit";`, where the range and the unit are
/// optional. Its doc comment is the help that designers see. A last field after `private` is
/// neither editable nor serialised.
macro_rules! section {
    (
        $(#[doc = $about:literal])*
        $name:ident {$(
            $(#[doc = $help:literal])*
            $(#[serde($($serde:tt)*)])?
            $field:ident: $type:ty = $default:expr $(, $range:expr $(, $unit:literal)?)?;
        )*}
        $(private $hidden:ident: $hidden_type:ty;)?
    ) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {$(
            $(#[doc = $help])*
            $($(#[doc = concat!("\n\nUnit: ", $unit, ".")])?)?
            $(#[serde($($serde)*)])?
            pub $field: $type,
        )* $(
            #[serde(skip)]
            pub(crate) $hidden: $hidden_type,
        )?}

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* $($hidden: Default::default())? }
            }
        }

        impl $crate::recipe::field::Setting for $name {
            fn value(&mut self) -> $crate::recipe::field::Value<'_> {
                use $crate::recipe::field::{Field, Section, Value};
                let fields = vec![$((
                    Field {
                        name: stringify!($field),
                        help: concat!($($help),*).trim(),
                        unit: concat!("" $($(, $unit)?)?),
                        range: None$(.or(Some($range)))?,
                    },
                    self.$field.value(),
                )),*];
                let help = concat!($($about),*).trim();
                Value::Section(Section { name: stringify!($name), help, fields, make_default: || Box::new(Self::default()) })
            }

            fn inherit(&mut self, base: &Self, path: &str, is_written: &dyn Fn(&str) -> bool) {$(
                let field = format!("{path}{}", stringify!($field));
                if is_written(&field) {
                    self.$field.inherit(&base.$field, &(field + "."), is_written);
                } else {
                    self.$field.clone_from(&base.$field);
                }
            )*}
        }
    };
}
pub(super) use section;
