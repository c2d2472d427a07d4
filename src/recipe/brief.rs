//! Writes settings as RON that holds only what differs from the defaults.

use super::field::{Section, Value};

/// Each field of a section that differs from its default, as `name: value`.
fn changed_fields(section: Section) -> Vec<String> {
    let mut default = (section.make_default)();
    let Value::Section(default) = default.value() else { return Vec::new() };
    let fields = section.fields.into_iter().zip(default.fields);
    let changed = fields.filter_map(|((field, value), (_, default))| {
        let ron = to_ron(value);
        (ron != to_ron(default)).then(|| format!("{}: {ron}", field.name))
    });
    changed.collect()
}

pub(super) fn to_ron(value: Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Count(count) => count.to_string(),
        Value::Pair(pair) => format!("({}, {})", pair.0, pair.1),
        Value::Span(span) => format!("({}, {})", span.0, span.1),
        Value::Switch(switch) => switch.to_string(),
        Value::Text(text) => quoted(text),
        Value::Seed(seed) => seed.to_string(),
        Value::Colour(colour) => format!("{:?}", String::from(*colour)),
        Value::Choice(choice) => choice.options()[choice.chosen()].into(),
        Value::List(list) => {
            format!("[{}]", list.items().into_iter().map(to_ron).collect::<Vec<_>>().join(", "))
        }
        Value::Section(section) => format!("({})", changed_fields(section).join(", ")),
        Value::Record => "()".into(),
    }
}

/// Text as a string of RON.
pub(super) fn quoted(text: &str) -> String {
    ron::to_string(text).expect("text is plain data")
}
