use super::*;

/// Cumulus runs from one step to another, which is in March, and finds that day's rain at `so_far`.
fn cumulus_logs(
    station: &Station,
    version: &Version,
    steps: std::ops::RangeInclusive<i64>,
    so_far: f64,
) {
    let add = |name: &str, lines: String| {
        let name = format!("data/{name}");
        station.write(&name, station.read(&name) + &lines);
    };
    let days = (steps.start() / 144..steps.end() / 144).map(|day| day - 2);
    add("dayfile.txt", days.map(|day| version.day_line(&format!("{day:02}/03/26"))).collect());
    let (first, list) = (*steps.start(), version.marks[0].to_string());
    let line = |step: i64| {
        let mut fields: Vec<_> = version.log_line(step).split(&list).map(str::to_owned).collect();
        if step / 144 == first / 144 {
            let today = so_far + (first..=step).filter(|it| it % 36 == 1).count() as f64 * 0.2;
            fields[9] = version.spelt(&format!("{today:.1}"), 1).trim().to_owned();
        }
        fields.join(&list)
    };
    add(version.logs[1], steps.map(line).collect());
}

#[test]
fn run_first_takes_the_week_that_cumulus_has_logged() {
    for (version, keeps) in [(MX_3, 1), (MX_5, 1), (MX_5, 0)] {
        let station = taken_over(&version, &format!("[Data]\nCumulusFiles={keeps}"));
        feed(&station, LOGGED..3 * 144 + 72);
        station.run(&["fix", "rain", "2026-02-27", "0"]);
        cumulus_logs(&station, &version, 3 * 144 + 73..=10 * 144 + 10, 4.8 * f64::from(keeps));
        let before = files(&station);
        if keeps == 1 {
            assert!(station.fail(&["fix", "undo"]).contains("Cumulus has logged here since"));
        }

        assert!(station.serve().log().contains("what Cumulus has logged since, from 2026-0"));
        let page = "<#Stat of=rain fn=sum period=day> <#tempYH> <#rfallY>";
        assert_eq!(station.render(page, "2026-03-08T01:40"), "0.2 12.3 0.8");
        // Webtag's own morning and Cumulus's afternoon, each once.
        assert_eq!(station.render("<#rfallY> <#tempYL>", "2026-03-02T01:00"), "5.2 3.0");
        assert_eq!(station.render("<#rfallY>", "2026-02-28T01:00"), "0.0");
        assert!(!station.serve().log().contains("has logged since"));
        assert_eq!(files(&station), before);
    }
}

#[test]
fn today_ini_has_the_stations_own_rain_counter_for_cumulus_to_go_on_from() {
    let station = taken_over(&MX_5, "[Offsets]\nRainMult=2");
    feed(&station, LOGGED..3 * 144 + 6);
    let today = station.read("data/today.ini");
    for line in ["Timestamp=2026-03-01T01:00:00+00:00", "CurrentDay=1", "Last=529.2", "Start=528.8"]
    {
        assert!(today.lines().any(|it| it == line), "{line} in {today}");
    }
    let log = station.read("data/202603log.txt");
    let last: Vec<_> = log.lines().last().unwrap().split(',').collect();
    assert_eq!([last[9], last[11]], ["0.8", "529.2"]);
}

#[test]
fn an_export_has_the_key_the_week_of_minutes_and_past_months() {
    let station = taken_over(&MX_5, "RolloverHour=9\n[Program]\nDataPath=data");
    station.write("UniqueId.txt", "1sWBcpsiU3IPKtqPR09Tmsfm+dKWVJCs5MNeA5neXxg=");
    feed(&station, LOGGED..4 * 144 + 20);
    station.write("more.csv", "time,temperature_c,rain_counter_mm\n2026-03-02T03:23Z,2.2,540\n");
    station.run(&["feed", "more.csv"]);
    station.run(&["export", "cumulus", "mx"]);
    assert_eq!(station.read("mx/UniqueId.txt"), station.read("UniqueId.txt"));
    assert!(station.read("mx/data/month202602.ini").contains("High=12.3"));

    let copy = Station::empty();
    copy.run(&["import", station.path("mx").to_str().unwrap()]);
    let page = "<#temp> <#LastRainTipISO> <#rmidnight> <#rfall> <#rhour> <#RecentOutsideTemp m=8> \
                <#RecentRainToday h=20> <#MonthTempH r=-1> <#MonthTempHT r=-1>";
    let [ours, theirs] = [&station, &copy].map(|it| it.render(page, "2026-03-02T03:23:30"));
    assert!(ours.starts_with("2.2 2026-03-02 03:23 ") && !ours.contains(" - "), "{ours}");
    assert_eq!(theirs, ours);
}

#[test]
fn an_export_keeps_the_last_strike_and_the_snow_season() {
    let station = MX_5.folder("SnowAutomated=1\n[Laser]\nIsSnowSensor1=1");
    let line = |step: i64| {
        let mut fields = vec![String::new(); 143];
        let main = MX_5.log_line(step);
        main.split(',').zip(&mut fields).take(2).for_each(|(text, field)| *field = text.into());
        // A centimetre falls each three hours, and the snow day ends at 9 am.
        (fields[96], fields[100]) =
            ((step / 18).to_string(), (((step + 89) % 144 + 1) / 18).to_string());
        fields.join(",") + "\n"
    };
    station.write("data/ExtraLog202602.txt", (55..=LOGGED).map(line).collect::<String>());
    let more =
        "[Lightning]\nDistance=12\nLastStrike=2026-02-27T16:41:07\n[Snow]\nLastLaserDepth1=20\n";
    station.write("data/today.ini", station.read("data/today.ini") + more);
    station.run(&["import", "."]);
    station.run(&["export", "cumulus", "mx"]);
    let today = station.read("mx/data/today.ini");
    assert!(today.contains("SnowSeason1=17\r") && today.contains("Snow24h1=1\r"), "{today}");

    let copy = Station::empty();
    copy.run(&["import", station.path("mx").to_str().unwrap()]);
    let page = "<#LightningTime format=HH:mm:ss> <#LightningDistance> <#SnowAccumSeason1> <#SnowAccum24h1>";
    for station in [&station, &copy] {
        assert_eq!(station.render(page, "2026-02-28T12:00:30"), "16:41:07 12.0 17.0 1.0");
    }
}
