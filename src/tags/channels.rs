//! `<#Channel>`.

use std::sync::Arc;

use super::NOTHING;
use super::table::{Read, Table, WHOLE, bound};
use crate::config::Settings;
use crate::config::channels::Channel;
use crate::template::{Params, Shape, Value, closest};
use crate::units::Measure;

#[derive(Clone, Copy)]
enum Part {
    Value,
    Time,
    Text(fn(&Channel) -> &str),
}

const PARTS: [(&str, Part); 5] = [
    ("value", Part::Value),
    ("time", Part::Time),
    ("title", Part::Text(|channel| &channel.title)),
    ("description", Part::Text(|channel| &channel.description)),
    ("units", Part::Text(|channel| &channel.units)),
];

pub fn declare(table: &mut Table) {
    table.subject("Channels", NOTHING);
    let about = "A channel's last value; or its time, title, description or units";
    table.custom("id show", "Channel", about, number(2), bind);
    table.number("ChannelCount", "How many channels there are, if any", WHOLE.optional(), |s| {
        let count = s.settings.channels.map.len().max(s.channels.tracks.len());
        (count > 0).then_some(count as f64)
    });
}

pub fn number(places: u8) -> Shape {
    Shape::number(Measure::Plain(places)).optional()
}

pub fn named(params: &mut Params, key: &'static str, settings: &Settings) -> Option<Arc<Channel>> {
    let Some(id) = params.get(key) else {
        params.fail(format_args!("`{key}` is not given"), format_args!("add one like `{key}=86`"));
        return None;
    };
    let found = settings.channels.accept(id);
    if found.is_none() {
        let advice = match closest(id, settings.channels.map.iter().map(|it| it.id.as_str())) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "add it to the map that [DataGS] ChannelMap names".to_owned(),
        };
        params.reject(key, "there is no such channel", advice);
    }
    found
}

fn bind(params: &mut Params, settings: &Settings, shape: &mut Shape) -> Option<Box<dyn Read>> {
    let part = params.choice("show", &PARTS).unwrap_or(Part::Value);
    let channel = named(params, "id", settings)?;
    *shape = match part {
        Part::Value => number(channel.places()),
        Part::Time => Shape::time("g").optional(),
        Part::Text(_) => Shape::text().free_text(),
    };
    bound(move |s, out| {
        let present = s.channels.present(&channel.id, s.now, s.settings.channels.interval_millis);
        match part {
            Part::Value => present.map(|(_, value)| channel.coarse(value)).into(),
            Part::Time => {
                s.channels.tracks.get(&*channel.id).and_then(|it| Some(it.latest?.0)).into()
            }
            Part::Text(text) => {
                out.push_str(text(&channel));
                Value::Written
            }
        }
    })
}
