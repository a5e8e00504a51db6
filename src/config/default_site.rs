//! `[Site]`: what an owner can change in the default site without editing it.

use super::{Reader, settings};
use crate::locale::Locale;

const MOST_LINKS: u16 = 8;

settings! {
    pub SETTINGS;
    ["Site", Pages, "The default site"]
    /// The name at the top of every page.
    NAME: String = "Name", "Site name", text().usually("the station's name");
    /// The language of the pages and plots, such as de or pt-BR.
    LANGUAGE: String = "Language", "Language", like("a language like de or pt-BR").usually("the locale's");
    /// Put the default site in this folder within `web/`, beside a site of your own.
    pub FOLDER: String = "Folder", "Sub-folder", like("one name of small letters, digits and hyphens");
    /// The colour of the sky at the top of each page. It is darkened if white text needs that.
    COLOUR: String = "Colour", "Sky colour", like("a colour like #1559ab").usually("the real sky's");
    /// The colour of the chosen button and of the headings.
    ACCENT: String = "AccentColour", "Accent colour", like("a colour like #1559ab");
    /// A picture to show behind the top of each page: the name of a file in `templates/`, or a web address.
    PHOTO: String = "Photo", "Photo", like("a file's name or a web address");
    /// The address of a webcam's latest picture, to show on the front page.
    WEBCAM: String = "Webcam", "Webcam picture", like("a file's name or a web address");
    /// A further entry in the menu: its words, a bar and its address, as in `Club|https://example.org`.
    LINK: String = "Link{}", "Menu link", like("words, a bar and an address, like Garden|garden.htm").numbered(1, MOST_LINKS as _);
    /// Where the site is on the web. Some feed readers need it to follow the feed's links.
    ADDRESS: String = "Address", "Site address", like("a web address like https://example.org/weather/");
    /// Show the indoor sensors. They can tell a stranger when nobody is at home. Writing 0 also keeps
    /// them out of Cumulus's data files in `web/`, such as realtime.txt.
    INDOOR: bool = "ShowIndoor", "Show indoor readings", switch(false).example("0");
    /// Show the diary's entries in the history.
    DIARY: bool = "ShowDiary", "Show the diary", switch(false);
}

/// The settings of the default site. A text that is not set is empty.
#[derive(Debug, Clone)]
pub struct DefaultSite {
    pub name: String,
    pub language: Option<Locale>,
    /// With a final slash.
    pub folder: String,
    pub colour: String,
    pub accent: String,
    pub photo: String,
    pub webcam: String,
    /// Each one's words and address.
    pub links: Vec<(String, String)>,
    /// With a final slash.
    pub address: String,
    pub shows_indoor: bool,
    /// Whether the owner has said no, which holds for more than the default site.
    pub withholds_indoor: bool,
    pub shows_diary: bool,
}

impl DefaultSite {
    pub fn read(reader: &Reader) -> Self {
        let text =
            |row, parse: fn(&str) -> Option<String>| reader.parsed(row, parse).unwrap_or_default();
        Self {
            name: reader.get(&NAME),
            language: reader.parsed(&LANGUAGE, Locale::named),
            folder: text(&FOLDER, folder),
            colour: text(&COLOUR, colour),
            accent: text(&ACCENT, colour),
            photo: text(&PHOTO, address),
            webcam: text(&WEBCAM, address),
            links: (1..=MOST_LINKS).filter_map(|it| reader.at(it).parsed(&LINK, link)).collect(),
            address: text(&ADDRESS, |it| {
                is_whole(it).then(|| format!("{}/", it.trim_end_matches('/')))
            }),
            shows_indoor: reader.get(&INDOOR),
            withholds_indoor: reader.given(&INDOOR) == Some(false),
            shows_diary: reader.get(&DIARY),
        }
    }
}

/// Whether an address names its own host.
pub fn is_whole(address: &str) -> bool {
    ["http://", "https://"].iter().any(|start| address.to_ascii_lowercase().starts_with(start))
}

fn folder(text: &str) -> Option<String> {
    let name = text.trim_matches('/');
    let is_plain = |it: char| it.is_ascii_lowercase() || it.is_ascii_digit() || it == '-';
    (!name.is_empty() && name.chars().all(is_plain)).then(|| format!("{name}/"))
}

fn colour(text: &str) -> Option<String> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    let is_hex = [3, 6].contains(&digits.len()) && digits.chars().all(|it| it.is_ascii_hexdigit());
    is_hex.then(|| format!("#{digits}"))
}

/// No other scheme is taken, since `javascript:` would run in the reader's browser.
fn address(text: &str) -> Option<String> {
    let is_safe = is_whole(text) || text.starts_with("mailto:") || !text.contains(':');
    (is_safe && !text.is_empty()).then(|| text.to_owned())
}

fn link(text: &str) -> Option<(String, String)> {
    let (words, target) = text.split_once('|').filter(|(words, _)| !words.trim().is_empty())?;
    Some((words.trim().to_owned(), address(target.trim())?))
}

#[test]
fn what_could_leave_its_place_is_refused_with_a_warning() {
    let settings = super::Settings::from_text(
        "[Site]\nFolder=../up\nColour=red;}\nLink1=Go|javascript:go()\nLink2= Club | club.htm",
    );
    let site = &settings.default_site;
    assert_eq!((&*site.folder, &*site.colour, settings.invalid.len()), ("", "", 3));
    assert_eq!(site.links, [("Club".to_owned(), "club.htm".to_owned())]);
}
