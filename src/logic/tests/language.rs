//! Tags, comparisons, escaping, other files, translation, faults and limits.

use super::{compile, expect, failure, made, station};

#[test]
fn tags_work_and_what_they_print_is_never_code() {
    expect(
        &station(""),
        "a.txt.j2",
        r#"{% for n in [1, 2] %}<#rfallY dp=0><#rainunit>{% endfor %} ==> 12mm12mm
        <#location> ==> Bob's "Hill" </script> {{ 7*7 }}
        {<#rfallY>} {{ "<#temp>" }}{# <#tmep> #} {% raw %}<#temp> {{{% endraw %} ==> {12.0} <#temp> <#temp> {{
        {% for n in [3, 15] %}{{ tag("RecentOutsideTemp", h=n) }} {% endfor %}. ==> 11.5 0.0 .
        {{ tag("tempYH").value * 2 }} {{ tag("tempYH") | unit("f") }} {{ tag("TtempYH") }} {{ tag("TtempYH") | date("d") }} ==> 23.0 52.7 12:00 09/03/2024
        {{ tag("Stat", of="rain", fn="sum", **{"from": yesterday.date}) }} {{ tag("location") | length }} ==> 19.5 32"#,
    );
}

#[test]
fn a_comparison_works_or_says_why_not() {
    let snapshot = station("");
    expect(
        &snapshot,
        "a.txt.j2",
        r#"{{ [yesterday.rain.total > 11, 12 == yesterday.rain.total, yesterday.rain.total < 2] | map("int") | join }} ==> 110
        {{ [now.uv < 2, now.uv.value < 2, now.uv.value >= 2, now.uv == 0, now.uv != 0] | map("int") | join }} ==> 00001
        {{ 1 if not 0 <= now.temperature < 5 and yesterday.rain.total in [11, 12] else 0 }} ==> 1
        {% for x in [1, 2, 3] if x not in [2] and (x>1)==true %}{{ x is not in [1] and x }}{% endfor %} ==> 3
        {{ last(days=3).days | selectattr("rain.total", "gt", 10) | list | length }} ==> 2
        {{ 1 if yesterday.date == "2024-03-09" and today.date > yesterday.date and "b" in "abc" }} ==> 1
        {{ 1 if now.uv is none and now.temperature is not none }} ==> 1
        {{ [now.uv, yesterday.rain.total, today.rain.total] | min }} ==> 7.5"#,
    );
    for text in ["{{ today > 1 }}", "{{ today.rain.total + 1 }}", "{{ today.rain.total > '1' }}"] {
        assert!(failure(&snapshot, text).advice.contains(".value"), "{text}");
    }
}

#[test]
fn each_kind_of_file_keeps_text_as_text_and_figures_as_numbers() {
    let snapshot = station("[Program]\nLocale=de-DE");
    expect(
        &snapshot,
        "a.htm.j2",
        r#"{{ "<b>" }}{{ "<i>" | safe }} <#tempunit> {{ tag("tempunit") }} {{ today.rain.total }} ==> &lt;b&gt;<i> &#176;C &#176;C 7,5
        <#location> ==> Bob&#39;s &quot;Hill&quot; &lt;/script&gt; {{ 7*7 }}
        <script id="{{ "<" }}">f({{ today.rain.total }}, <#rfall>, "{{ "</" }}")</script>{{ "<" }} ==> <script id="&lt;">f(7.5, 7.5, "\u003c/")</script>&lt;"#,
    );
    let json = r#"{"a": {{ tag("location") }}, "b": "<#location>!", "c": "{{ tag("location") }}", "d": <#location>,
        "e": [{{ today.rain.total }}, {{ now.uv }}, <#rfall>, <#UV>, {{ today.date }}, {{ true }}, {{ none }}],
        "f": {{ {"rain": last(days=2).days | map(attribute="rain.total"), "uv": now.uv} }}, "g": {{ [now.uv] | tojson }}}"#;
    let json: serde_json::Value =
        serde_json::from_str(&made(&snapshot, &[("a.json.j2", json)])).unwrap();
    let name = r#"Bob's "Hill" </script> {{ 7*7 }}"#;
    let expected = serde_json::json!({
        "a": name, "b": format!("{name}!"), "c": name, "d": name,
        "e": [7.5, null, 7.5, null, "2024-03-10", true, null], "f": {"rain": [12.0, 7.5], "uv": null}, "g": [null],
    });
    assert_eq!(json, expected);
    expect(
        &snapshot,
        "a.php.j2",
        r#"{{ "'" }}<?php f({{ "'" }}, '{{ "'" }}', "{{ "$a" }}", {{ now.uv }}, <#rfall>, {{ {"a": [1.5]} }}); ==> &#39;<?php f('\'', '\'', "\x24a", null, 7.5, ['a' => [1.5]]);"#,
    );
    expect(&snapshot, "a.xml.j2", "{{ \"'&\" }} ==> &apos;&amp;");
    expect(
        &snapshot,
        "a.csv.j2",
        "{{ '=1,2' }},{{ today.rain.total }},{{ -1 }} ==> \"'=1,2\",\"7,5\",-1",
    );
}

#[test]
fn layouts_macros_and_includes_have_the_station_and_its_tags() {
    let files = [
        (
            "a.htm.j2",
            "{% extends '_page.j2' %}{% from '_parts/m.j2' import rain %}{% block b %}{{ rain('<') }}{% endblock %}",
        ),
        (
            "_page.j2",
            "[{% block b %}{% endblock %}|{% include '_plain.htm' %}|<#Include file=_plain.htm dp=0>]\n",
        ),
        (
            "_parts/m.j2",
            "{% macro rain(x) %}<b>{{ x }}{{ last(days=2).rain.total }} <#rainunit>{% endmacro %}",
        ),
        ("_plain.htm", "{{ a }}<#rfallY>"),
    ];
    let snapshot = station("");
    assert_eq!(made(&snapshot, &files), "[<b>&lt;19.5 mm|{{ a }}12.0|{{ a }}12]\n");
    for name in ["'../Cumulus.ini'", "'/etc' ~ '/hostname'"] {
        assert!(
            failure(&snapshot, &format!("{{% include {name} %}}"))
                .advice
                .contains("within templates/")
        );
    }
    assert_eq!(made(&snapshot, &[("a.j2", "{% include '_none.j2' ignore missing %}")]), "");
}

#[test]
fn texts_are_translated_with_plurals_and_the_owners_entries_win() {
    let page = "{{ t('Frost') }} {{ t('Rain') }} {{ t('Hail') }}{% for n in [1, 3, 5] %} {{ t('{n} day', '{n} days', n=n) }}{% endfor %} \
                {{ t('{rain} < {link}', rain=today.rain.total, link='<a>' | safe) }}";
    let files = [
        ("a.htm.j2", page),
        (
            "_languages/pl.txt",
            "# Polish\nFrost = Mróz\r\nRain = Deszcz\n{n} day [one] = {n} dzień\n{n} day [few] = {n} dni!\n{n} day = {n} dni",
        ),
        ("_languages/pl.own.txt", "Rain=<Opad>"),
    ];
    let polish = station("[Program]\nLocale=pl-PL");
    assert_eq!(made(&polish, &files), "Mróz &lt;Opad&gt; Hail 1 dzień 3 dni! 5 dni 7,5 &lt; <a>");
    assert_eq!(made(&station(""), &files), "Frost Rain Hail 1 day 3 days 5 days 7.5 &lt; <a>");
    let logic = compile(&polish, &[("a.j2", ""), ("_languages/pl.txt", "Frost\n{a} = {b}")]);
    assert_eq!(logic.diagnostics().iter().map(|it| it.line).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn a_fault_has_its_place_and_a_suggestion() {
    let snapshot = station("");
    for (text, marked, advice) in [
        ("<#temp>{{ 1 < 2 }}{{ today.temprature.high }}", "temprature", "`temperature`?"),
        ("{% if today.rain.totl > 1 %}{% endif %}", "totl", "`total`?"),
        ("{{ now.temperature.high }}", "high", "docs/logic.md"),
        ("{{ tody.rain.total }}", "tody", "`today`?"),
        ("{{ all_time.days | top('rain.totl', 1) }}", "totl", "`total`?"),
        ("{{ mnth(2024, 1) }}", "mnth", "`month`?"),
        ("{{ today.date | dat('d') }}", "dat", "`date`?"),
        ("{{ tag('tmep') }}", "tmep", "`temp`?"),
        ("{{ today.rain.total | unit('mph') }}", "mph", "`mm`"),
        ("<#RecentOutsideTemp h={{ 1 }}>", "{{ 1 }}", "tag("),
    ] {
        let fault = failure(&snapshot, text);
        assert_eq!(&text[fault.column - 1..][..fault.length], marked, "{fault}");
        assert!(fault.advice.contains(advice), "{fault}");
    }
    let unseen = "{% if false %}{{ today.rian.total | dpp }}{{ yesterdy.rain }}<#tmep>{% endif %}";
    let logic = compile(&snapshot, &[("a.j2", unseen)]);
    let advice: Vec<_> = logic.diagnostics().iter().map(|it| &it.advice[13..]).collect();
    assert_eq!(advice, ["`temp`?", "`rain`?", "`dp`?", "`yesterday`?"]);
}

#[test]
fn what_would_never_end_is_refused() {
    let snapshot = station("");
    for (text, words) in [
        (
            "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}",
            "steps at most",
        ),
        ("{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}", "nested too deeply"),
        ("{% include 'page.htm.j2' %}", "nested too deeply"),
        (
            "{% set s = namespace(x=0) %}{% for a in range(99999) %}{% set s.x = [s.x] %}{% endfor %}",
            "32 deep",
        ),
        ("{% for a in range(999) %}{{ ('x' * 99999) | safe }}{% endfor %}", "16 MiB"),
        ("{% for a in range(20000) %}<#Stat of=rain fn=sum>{% endfor %}", "too much"),
        (
            "{% for a in range(999) %}{{ period('1800-01-01', today).days | length }}{% endfor %}",
            "too much",
        ),
    ] {
        let fault = failure(&snapshot, text);
        assert!(fault.message.contains(words), "{fault}");
    }
}
