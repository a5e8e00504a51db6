//! The words that headings are made of, in English, German, Spanish, French, Italian, Dutch and
//! Portuguese. Those that no maker's file showed are model-written.

use std::sync::LazyLock;

use Word::*;

#[rustfmt::skip]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Word {
    // What is measured.
    Temp, Hum, Dew, Chill, Heat, Feels, Apparent, Pressure, Wind, Speed, Gust, Direction, Run, Rain,
    Rate, Solar, Uv, Light, Evaporation, Moisture, Conductivity, Lightning, Distance, Pm25, Pm10,
    Co2, Thw, Thsw, BlackGlobe, WetBulbGlobe, Snow, Battery,
    // Where, and by which sensor.
    Indoor, Outdoor, Soil, Leaf, Probe, AirSensor, Piezo, Channel, Ordinal, Relative, Absolute,
    // Which figure, and of how long. `Month` stands for a week too, and `LastDay` for 24 hours.
    High, Low, Mean, Total, Hour, LastDay, Event, Day, Month, Year,
}

/// What each spelling says, in lower case without accents. Those of the last row say nothing.
#[rustfmt::skip]
const SPELLINGS: &[(&[Word], &[&str])] = &[
    (&[Temp], &["temp", "temperature", "temperatur", "temperatura", "temperatuur", "tmp", "tavg",
        "tmean"]),
    (&[Temp, High], &["tmax"]),
    (&[Temp, Low], &["tmin"]),
    (&[Hum], &["hum", "humid", "humidity", "rh", "feuchte", "feuchtigkeit", "luftfeuchte",
        "luftfeuchtigkeit", "humidite", "humedad", "umidita", "vochtigheid", "luchtvochtigheid",
        "umidade", "humidade"]),
    (&[Dew], &["dew", "dewpt", "dewpoint", "taupunkt", "rocio", "rosee", "rugiada", "dauwpunt",
        "orvalho"]),
    (&[Chill], &["chill", "windchill", "windkuhle", "sensterm", "refroidissementeolien",
        "raffreddamento"]),
    (&[Heat], &["heat", "heatindex", "hitzeindex", "warmeindex", "calor", "chaleur", "calore",
        "hitte", "hitteindex", "warmteindex"]),
    (&[Feels], &["feelslike", "gefuhlte", "gefuehlte", "gef", "sensaciontermica", "sensacion",
        "ressentie", "ressenti", "percepita", "gevoelstemperatuur", "gevoels"]),
    (&[Apparent], &["apparent", "apparente", "aparente"]),
    (&[Pressure], &["pressure", "press", "bar", "baro", "barom", "barometer", "barometric",
        "druck", "luftdruck", "presion", "pression", "pressione", "druk", "luchtdruk", "pressao",
        "barometro", "barometre", "slp", "mslp"]),
    (&[Wind], &["wind", "viento", "vent", "vento"]),
    (&[Speed], &["speed", "strength", "geschwindigkeit", "geschw", "vel", "velocidad", "vitesse",
        "velocita", "snelheid", "velocidade"]),
    (&[Wind, Speed], &["wspd"]),
    (&[Gust], &["gust", "gusts", "boe", "boen", "boeen", "racha", "rachas", "rafaga", "rafagas",
        "rafale", "rafales", "raffica", "raffiche", "vlaag", "vlagen", "stoot", "stoten",
        "rajada"]),
    (&[Direction], &["dir", "direction", "angle", "richtung", "direccion", "direzione",
        "richting", "direcao"]),
    (&[Wind, Direction], &["wdir", "dominantbearing"]),
    (&[Gust, Direction], &["gustbearing"]),
    (&[Run], &["run", "rec", "recorrido"]),
    (&[Rain], &["rain", "rainfall", "precip", "precipitation", "prcp", "rainaccumulation",
        "regen", "regenmenge", "niederschlag", "pluie", "precipitations", "lluvia",
        "precipitacion", "pioggia", "piog", "precipitazioni", "precipitazione", "neerslag",
        "regenval", "chuva"]),
    (&[Rain, Rate], &["intlluvia", "hourlyprecip"]),
    (&[Rain, Day], &["precipaccum", "preciptotal", "accumprecip"]),
    (&[Rate], &["rate", "intensity", "intensitat", "intensidad", "intensite", "intensita",
        "intensiteit", "tasa", "taux", "tasso"]),
    (&[Solar], &["solar", "rad", "radiation", "solarstrahlung", "strahlung",
        "sonneneinstrahlung", "radiacion", "rayonnement", "solaire", "radiazione", "solare",
        "zonnestraling", "straling"]),
    (&[Uv], &["uv", "uvi", "ultraviolet", "ultravioletradiation"]),
    (&[Light], &["light", "lux", "illuminance", "licht", "luz", "luce", "lumiere", "luminosite"]),
    (&[Evaporation], &["et", "evapotranspiration", "evapotranspiracion", "evapotraspirazione",
        "verdunstung", "verdamping"]),
    (&[Soil], &["soil", "boden", "suelo", "sol", "suolo", "terreno", "bodem"]),
    (&[Leaf], &["leaf", "blatt", "hoja", "feuille", "foglia", "blad", "wn35", "wh35"]),
    (&[Moisture], &["moist", "moisture", "wet", "wetness"]),
    (&[Conductivity], &["ec"]),
    (&[Lightning], &["lightning", "strike", "thunder", "blitz", "rayos", "foudre", "fulmini",
        "bliksem"]),
    (&[Distance], &["distance", "entfernung", "distancia", "distanza", "afstand"]),
    (&[Pm25], &["pm25"]),
    (&[Pm10], &["pm10"]),
    (&[Co2], &["co2"]),
    (&[Thw], &["thw"]),
    (&[Thsw], &["thsw"]),
    (&[BlackGlobe], &["bgt"]),
    (&[WetBulbGlobe], &["wbgt"]),
    (&[Probe], &["wn34"]),
    (&[AirSensor], &["wh45", "aqin"]),
    (&[Snow], &["snow", "schnee", "nieve", "neige", "neve", "sneeuw"]),
    (&[Battery], &["battery", "batt", "batterie", "bateria", "batteria"]),
    (&[Indoor], &["in", "int", "inside", "indoor", "innen", "interior", "interieur",
        "interieure", "interna", "interno", "binnen"]),
    (&[Outdoor], &["out", "ext", "outside", "outdoor", "aussen", "exterior", "exterieur",
        "exterieure", "esterna", "esterno", "externa", "buiten"]),
    (&[High], &["hi", "high", "highest", "max", "maximum", "peak", "maxima", "maximo",
        "maximale", "massima", "hochste", "hoogste"]),
    (&[Low], &["lo", "low", "lowest", "min", "minimum", "minima", "minimo", "minimale",
        "tiefste", "laagste"]),
    (&[Mean], &["avg", "average", "mean", "sum", "prevailing", "dominant", "dominante", "10min",
        "10minute", "2min", "durch", "durchschn", "durchschnittliche", "mittlere", "media",
        "medio", "promedio", "moyenne", "moyen", "moy", "gem", "gemiddelde"]),
    (&[Total], &["total", "totale", "totaal", "gesamt", "cumulative", "accum", "accumulated",
        "counter", "acumulada", "cumulata", "cumul", "cumulee"]),
    (&[Hour], &["hour", "hourly", "1h", "stunde", "stundlich", "hora", "horaria", "heure",
        "horaire", "ora", "oraria", "uur"]),
    (&[LastDay], &["24h", "24hr", "24hour", "24hours", "24stunden", "24horas", "24heures",
        "24ore", "24uur"]),
    (&[Event], &["event", "storm", "ereignis", "evento", "evenement", "gebeurtenis", "bui"]),
    (&[Day], &["day", "daily", "today", "tag", "tages", "taglich", "heute", "dia", "diaria",
        "diario", "hoy", "jour", "journaliere", "quotidienne", "giorno", "giornaliera", "oggi",
        "dag", "dagelijks", "dagelijkse", "vandaag"]),
    (&[Month], &["week", "weekly", "woche", "wochen", "semana", "semanal", "semaine",
        "hebdomadaire", "hebdo", "settimana", "settimanale", "wekelijks", "wekelijkse", "month",
        "monthly", "monat", "monats", "mes", "mensual", "mois", "mensuelle", "mese", "mensile",
        "maand", "maandelijks", "maandelijkse"]),
    (&[Year], &["year", "yearly", "annual", "jahr", "jahre", "jahres", "ano", "anual", "an",
        "annee", "annuelle", "anno", "annuale", "jaar", "jaarlijks", "jaarlijkse"]),
    (&[Relative], &["rel", "relative", "relativ", "relativer", "relativa", "relatieve",
        "relatief", "sealevel"]),
    (&[Absolute], &["abs", "ass", "absolute", "absolut", "absoluter", "absoluta", "absolue",
        "assoluta", "absoluut", "station"]),
    (&[Piezo], &["piezo", "piezoelectric"]),
    (&[Channel], &["ch", "channel", "sensor", "extra", "ka", "kanal", "canal", "canale",
        "kanaal", "tempandhumidity"]),
    (&[Ordinal], &["nd", "rd", "th"]),
    (&[], &["of", "the", "de", "del", "dell", "della", "di", "du", "la", "le", "dair", "por", "par",
        "per", "pro", "van", "air", "aire", "aria", "atmospheric", "atmosferica",
        "atmospherique", "index", "indice", "point", "punto", "pto", "count", "anzahl", "local",
        "metric", "imperial", "solaranduvi"]),
];

/// What a heading says, in any order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Words {
    set: u64,
    /// The number of a sensor.
    pub number: Option<usize>,
}

impl Words {
    /// Splits a [`squeezed`] name into known words, longest first. Nothing may be left over.
    pub fn read(name: &str) -> Option<Self> {
        // What the name says from each place to its end.
        let mut from = vec![None::<Self>; name.len() + 1];
        from[name.len()] = Some(Self::default());
        for (at, _) in name.char_indices().rev() {
            let rest = &name[at..];
            let known =
                starts(rest).filter_map(|(words, end)| Some((end, from[at + end]?.with(words))));
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            let numbered = || {
                let after = from[at + digits].filter(|it| it.number.is_none())?;
                Some(Self { number: Some(rest[..digits].parse().ok()?), ..after })
            };
            from[at] = known.max_by_key(|(end, _)| *end).map(|(_, it)| it).or_else(numbered);
        }
        from[0]
    }

    /// The words that can be made out in a heading that is not wholly known. Short ones count
    /// only where they stand alone.
    pub fn glimpse(heading: &str) -> Self {
        let name = squeezed(heading);
        let inside =
            name.char_indices().flat_map(|(at, _)| starts(&name[at..]).max_by_key(|it| it.1));
        let inside = inside.filter(|(_, length)| *length >= 4).map(|(words, _)| words);
        let alone = heading
            .split(|it: char| !it.is_alphabetic())
            .filter_map(|it| Self::read(&squeezed(it)));
        let set = alone.fold(0, |set, it| set | it.set);
        inside.fold(Self { set, number: None }, Self::with)
    }

    pub fn with(self, words: &[Word]) -> Self {
        Self { set: self.set | bits(words), ..self }
    }

    pub fn without(self, words: &[Word]) -> Self {
        Self { set: self.set & !bits(words), ..self }
    }

    pub fn has(self, word: Word) -> bool {
        self.has_any(&[word])
    }

    pub fn has_any(self, words: &[Word]) -> bool {
        self.set & bits(words) != 0
    }

    /// Whether it has all the words that are `needed`, and no others but those `allowed`.
    pub fn is(self, needed: &[Word], allowed: &[Word]) -> bool {
        self.set | bits(allowed) == bits(needed) | bits(allowed)
            && self.set & bits(needed) == bits(needed)
    }
}

fn bits(words: &[Word]) -> u64 {
    words.iter().fold(0, |set, word| set | 1 << *word as u8)
}

/// The spellings that a text starts with: what each says, and its length.
fn starts(text: &str) -> impl Iterator<Item = (&'static [Word], usize)> {
    type Spelling = (&'static str, &'static [Word]);
    static BY_INITIAL: LazyLock<[Vec<Spelling>; 128]> = LazyLock::new(|| {
        let mut lists = [const { Vec::new() }; 128];
        for (words, spellings) in SPELLINGS {
            spellings
                .iter()
                .for_each(|it| lists[usize::from(it.as_bytes()[0])].push((*it, *words)));
        }
        lists
    });
    let likely = text.bytes().next().and_then(|initial| BY_INITIAL.get(usize::from(initial)));
    let found = likely.into_iter().flatten().filter(move |(it, _)| text.starts_with(it));
    found.map(|(spelling, words)| (*words, spelling.len()))
}

/// Only the letters and digits, in lower case and without accents.
pub fn squeezed(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars().take(120).flat_map(char::to_lowercase) {
        match letter {
            'à'..='å' => out.push('a'),
            'è'..='ë' => out.push('e'),
            'ì'..='ï' => out.push('i'),
            'ò'..='ö' => out.push('o'),
            'ù'..='ü' | 'µ' | 'μ' => out.push('u'),
            'ç' | '℃' => out.push('c'),
            'ñ' => out.push('n'),
            'ß' => out.push_str("ss"),
            '℉' => out.push('f'),
            '²' => out.push('2'),
            '³' => out.push('3'),
            _ => out.extend(Some(letter).filter(|it| it.is_alphanumeric() && *it != 'º')),
        }
    }
    out
}
