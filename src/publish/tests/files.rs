use std::fs;
use std::time::Duration;

use super::Rig;
use super::stand_ins::{StandIn, ftp};
use crate::config::Cadence::{self, *};
use crate::publish::{Next, Pass};
use crate::site::{Kind, Output};

fn site() -> (StandIn, Rig) {
    let server = StandIn::start(ftp);
    let rig = Rig::new(&format!(
        "[FTP site]\nHost=127.0.0.1\nPort={}\nUsername=me\nPassword=a&b#c d\nDirectory=www\n\
         AutoUpdate=1\nRealtimeFTPEnabled=1\nFTP-tempdata=0\n[NOAA]\nAutoFTP=1",
        server.port
    ));
    (server, rig)
}

fn pass(rig: &Rig, cadence: Cadence, name: &str, text: &str) -> Pass {
    let local = rig.dir.path().join(name);
    fs::write(&local, text).unwrap();
    let kind = if name.starts_with("NOAA") { Kind::Report } else { Kind::Web };
    (cadence, vec![Output { local, remote: name.to_owned(), kind }])
}

#[test]
fn only_changed_files_go_and_over_one_connection_also_after_a_restart() {
    let (server, mut rig) = site();
    let passes = |rig: &Rig, text| {
        let files = [("a.css", "same"), ("b.htm", text), ("tempdata.json", text)];
        files.map(|(name, text)| pass(rig, Interval, name, text))
    };
    rig.turn(&passes(&rig, "1"));
    rig.turn(&passes(&rig, "2"));
    let (login, a, b) = ("PASS a&b#c d", "STOR www/a.css.tmp", "STOR www/b.htm.tmp");
    assert_eq!(server.heard(), [login, a, b, b]);
    rig.restart();
    rig.turn(&passes(&rig, "1"));
    assert_eq!(server.heard(), [login, b]);
    server.state().files.clear();
    rig.restart();
    rig.turn(&passes(&rig, "1"));
    assert_eq!(server.heard(), [login, a, b]);
}

#[test]
fn a_server_that_drops_in_mid_file_never_shows_half_of_it() {
    let (server, mut rig) = site();
    rig.turn(&[pass(&rig, Interval, "index.htm", "old page")]);
    server.state().drop_after = Some(3);
    let pause = |seconds| [Next::BackOff(Duration::from_secs(seconds))];
    assert_eq!(rig.turn(&[pass(&rig, Interval, "index.htm", "new page")]), pause(5));
    assert_eq!(rig.turn(&[]), pause(10));
    assert_eq!(server.state().files["www/index.htm"], b"old page");
    assert!(rig.part("FTP").error.is_some());
    server.state().down = false;
    assert_eq!(rig.turn(&[]), [Next::Idle]);
    assert_eq!(server.state().files, [("www/index.htm".into(), b"new page".to_vec())].into());
    assert_eq!(rig.part("FTP").error, None);
}

#[test]
fn after_an_hour_down_the_newest_versions_and_the_end_of_day_files_are_sent() {
    let (server, mut rig) = site();
    server.state().down = true;
    rig.turn(&[pass(&rig, EndOfDay, "NOAAMO0524.txt", "May")]);
    for minute in 1..=60 {
        rig.wait(60);
        rig.turn(&[pass(&rig, Realtime, "realtime.txt", &minute.to_string())]);
        if minute == 30 {
            rig.restart();
        }
    }
    assert_eq!(rig.turn(&[]), [Next::BackOff(Duration::from_secs(300))]);
    assert_eq!(rig.part("FTP").counts["queued"], 2);
    server.state().down = false;
    rig.turn(&[]);
    assert_eq!(
        server.heard()[1..],
        ["STOR www/Reports/NOAAMO0524.txt.tmp", "STOR www/realtime.txt.tmp"]
    );
    assert_eq!(server.state().files["www/realtime.txt"], b"60");
}

#[test]
fn a_refused_file_is_reported_and_still_owed_but_holds_up_no_other() {
    let (server, mut rig) = site();
    rig.turn(&[pass(&rig, EndOfDay, "locked.htm", "1"), pass(&rig, Interval, "open.htm", "1")]);
    assert!(server.state().files.contains_key("www/open.htm"));
    let part = rig.part("FTP");
    assert_eq!(part.error.unwrap(), "www/locked.htm: the server said 550 Permission denied");
    assert_eq!(part.counts["queued"], 1);
}

#[test]
fn a_local_copy_makes_its_folders() {
    let mut rig =
        Rig::new("[FTP site]\nEnableLocalCopy=1\nLocalCopyFolder=my/site\n[NOAA]\nAutoCopy=1");
    rig.turn(&[pass(&rig, EndOfDay, "NOAAYR2024.txt", "year")]);
    assert_eq!(fs::read(rig.dir.path().join("my/site/Reports/NOAAYR2024.txt")).unwrap(), b"year");
}

#[test]
fn an_upload_that_is_switched_off_stops_its_extra_files() {
    for (switches, sent) in [
        ("", &["live", "page"][..]),
        ("RealtimeFTPEnabled=0", &["page"]),
        ("EnableRealtime=0", &["page"]),
        ("IntervalFtpEnabled=0", &["live"]),
    ] {
        let server = StandIn::start(ftp);
        let host = format!("[FTP site]\nHost=127.0.0.1\nPort={}\nExtraFTP0=1", server.port);
        let mut rig = Rig::new(&format!("{host}\n{switches}"));
        let mut passes = [pass(&rig, Realtime, "live", "1"), pass(&rig, Interval, "page", "1")];
        passes.iter_mut().for_each(|(_, files)| files[0].kind = Kind::Extra);
        rig.turn(&passes);
        assert_eq!(server.state().files.keys().collect::<Vec<_>>(), sent, "{switches}");
    }
}
