//! One sensor or channel over a period.

use std::fmt;
use std::sync::Arc;

use minijinja::Value;

use super::{Moment, Shown, When, figure, unknown};
use crate::config::channels::Channel;
use crate::logic::Outcome;
use crate::logic::history::{Scene, View, main_figure};
use crate::report::graphs;
use crate::units::Measure;
use crate::weather::history::Figure;
use crate::weather::{Nature, Sensor, Stat};

pub const NAMES: &[&str] = &[
    "high",
    "low",
    "mean",
    "total",
    "range",
    "high_time",
    "low_time",
    "complete",
    "is_complete",
    "name",
    "title",
    "unit",
    "kind",
    "number",
    "is_amount",
    "caption",
    "decimals",
];

pub fn figure_named<S>(name: &str, of: S) -> Option<Figure<S>> {
    Some(match name {
        "high" | "high_time" => Figure::High(of),
        "low" | "low_time" => Figure::Low(of),
        "mean" => Figure::Mean(of),
        "total" => Figure::Total(of),
        "range" => Figure::Range(of),
        _ => return None,
    })
}

pub fn title(sensor: Sensor) -> String {
    let about = sensor.quantity.about();
    if sensor.channel == 0 { about.to_owned() } else { format!("{about} {}", sensor.channel) }
}

pub struct OfSensor(pub View, pub Sensor);

impl OfSensor {
    pub fn main(&self) -> Outcome<Shown> {
        Shown::asked(&self.0, main_figure(self.1))
    }

    fn attribute(&self, name: &str) -> Outcome {
        let Self(view, sensor) = self;
        if let Some(figure) = figure_named(name, *sensor) {
            let shown = Shown::asked(view, figure)?;
            return if name.ends_with("_time") {
                shown.attribute("time")
            } else {
                Ok(Value::from_object(shown))
            };
        }
        Ok(match name {
            "complete" => super::period::percent(&view.scene, view.share(Some(*sensor))?, 0),
            "is_complete" => view.is_complete(Some(*sensor))?.into(),
            "name" => sensor.to_string().into(),
            "title" => title(*sensor).into(),
            "unit" => view.scene.style.units.label(sensor.measure()).into(),
            "caption" => graphs::caption(&view.scene.snapshot.settings, *sensor).into(),
            "decimals" => view.scene.style.units.places(sensor.measure()).into(),
            "kind" => sensor.quantity.name().into(),
            "number" => (sensor.channel > 0).then_some(sensor.channel).into(),
            "is_amount" => (sensor.quantity.nature() == Nature::Amount).into(),
            _ if figure::NAMES.contains(&name) => self.main()?.attribute(name)?,
            _ => return Err(unknown("a sensor", name, NAMES.iter().chain(figure::NAMES).copied())),
        })
    }

    fn has_data(&self) -> bool {
        let figures = [main_figure(self.1), Figure::High(self.1), Figure::Low(self.1)];
        figures.into_iter().any(|figure| self.0.figure(figure).is_ok_and(|found| found.is_some()))
    }
}

impl fmt::Display for OfSensor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.main().map_or(Ok(()), |figure| write!(f, "{figure}"))
    }
}

object!(OfSensor, |sensor| sensor.has_data(), sensor.main().ok().and_then(|it| it.value()));

/// `period.channels`, or with no period `now.channels`: by their ids, or as a list.
struct Channels(Arc<Scene>, Option<View>);

pub fn channels(scene: &Arc<Scene>, view: Option<&View>) -> Value {
    Value::from_object(Channels(Arc::clone(scene), view.cloned()))
}

impl Channels {
    fn ids(&self) -> Vec<&str> {
        let s = &self.0.snapshot;
        let mut ids: Vec<_> = s.settings.channels.map.iter().map(|it| it.id.as_str()).collect();
        ids.extend(
            s.channels
                .tracks
                .keys()
                .map(|id| &**id)
                .filter(|id| s.settings.channels.find(id).is_none()),
        );
        ids
    }

    fn one(&self, id: &str) -> Outcome {
        let (scene, s) = (&self.0, &self.0.snapshot);
        let channel = s
            .settings
            .channels
            .accept(id)
            .ok_or_else(|| unknown("the map of channels", id, self.ids()))?;
        let Some(view) = &self.1 else {
            let present =
                s.channels.present(&channel.id, s.now, s.settings.channels.interval_millis);
            return Ok(shown(scene, &channel, present.map(|(_, value)| value)));
        };
        let stat = view.channel(&channel)?;
        Ok(Value::from_object(OfChannel(Arc::clone(scene), channel, stat)))
    }
}

impl minijinja::value::Object for Channels {
    fn get_value(self: &Arc<Self>, id: &Value) -> Option<Value> {
        super::answer(self.one(&id.to_string()))
    }

    fn enumerate(self: &Arc<Self>) -> minijinja::value::Enumerator {
        minijinja::value::Enumerator::Values(self.ids().into_iter().map(Value::from).collect())
    }
}

impl fmt::Debug for Channels {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.ids()).finish()
    }
}

fn shown(scene: &Arc<Scene>, channel: &Channel, value: Option<f64>) -> Value {
    Value::from_object(Shown::new(
        scene,
        value.map(|it| channel.coarse(it)),
        Measure::Plain(channel.places()),
    ))
}

struct OfChannel(Arc<Scene>, Arc<Channel>, Stat);

impl OfChannel {
    fn attribute(&self, name: &str) -> Outcome {
        let Self(scene, channel, stat) = self;
        let found = figure_named(name, ()).map(|figure| figure.of_stat(stat).unzip());
        Ok(match (name, found) {
            ("high_time" | "low_time", Some((_, time))) => {
                Moment::value(scene, time.flatten().map_or(When::Never, When::Instant))
            }
            (_, Some((value, _))) => shown(scene, channel, value),
            ("name", _) => channel.id.as_str().into(),
            ("title", _) => channel.title.as_str().into(),
            ("unit", _) => channel.units.as_str().into(),
            _ => {
                return Err(unknown(
                    "a channel",
                    name,
                    NAMES[..7].iter().copied().chain(["name", "title", "unit"]),
                ));
            }
        })
    }
}

impl fmt::Display for OfChannel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", shown(&self.0, &self.1, self.2.mean()))
    }
}

object!(OfChannel, |channel| channel.2.count > 0);
