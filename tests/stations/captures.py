"""Plays real stations' uploads and UDP messages to a running webtag on loopback.

Each must show, in the tags, the values that this script works out from it.
Usage: captures.py WEBTAG FOLDER, where FOLDER holds ecowitt/ and tempest/.
"""

import json
import re
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

Expected = dict[str, float | None]

HTTP = build_opener(ProxyHandler({}))
US = "TempUnit=1\nWindUnit=1\nPressureUnit=2\nRainUnit=1"
METRIC = "TempUnit=0\nWindUnit=0\nPressureUnit=1\nRainUnit=0"

# Upload fields and their tags. In US units each tag is its field's own number.
FIELDS = {
    r"tempf": "temp",
    r"humidity": "hum",
    r"tempinf|indoortempf": "intemp",
    r"humidityin|indoorhumidity": "inhum",
    r"baromrelin|baromin": "press",
    r"windgustmph": "wlatest",
    r"winddir": "bearing",
    r"rainratein": "rrate",
    r"eventrainin": "StormRain",
    r"solarradiation": "SolarRad",
    r"uv|UV": "UV",
    r"temp(\d)f": r"ExtraTemp\1",
    r"humidity(\d)": r"ExtraHum\1",
    r"soilmoisture(\d)": r"SoilMoisture\1",
    r"tf_ch(\d)": r"UserTemp\1",
    r"leak_ch(\d)": r"LeakSensor\1",
    r"leafwetness_ch(\d)": r"LeafWetness\1",
    r"pm25_ch(\d)": r"AirQuality\1",
    r"pm25_avg_24h_ch(\d)": r"AirQualityAvg\1",
    r"co2": "CO2",
    r"tf_co2": "CO2_temp",
    r"pm10_co2": "CO2_pm10",
}
# Tags by their places in each Tempest message's list.
PLACES = {
    "obs_st": {3: "wlatest", 6: "stationpressure", 7: "temp", 8: "hum", 10: "UV"},
    "obs_air": {1: "stationpressure", 2: "temp", 3: "hum"},
    "obs_sky": {2: "UV", 6: "wlatest", 7: "bearing", 10: "SolarRad"},
    "rapid_wind": {1: "wlatest", 2: "bearing"},
    "evt_strike": {1: "LightningDistance"},
}
STATUS = {"device_status": "StationRuntime"}


def until(done: Callable[[], object], what: Callable[[], str]) -> None:
    deadline = time.monotonic() + 60
    while not done():
        if time.monotonic() > deadline:
            sys.exit(what())
        time.sleep(0.05)


@contextmanager
def service(webtag: str, settings: str) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "templates").mkdir()
        (folder / "templates/empty.txt").touch()
        (folder / "Cumulus.ini").write_text(
            f"[Program]\nLocale=en-GB\nPlots=0\n"
            "[Limits]\nPressLowMB=800\nPressHighMB=1100\n"
            f"[Station]\nListenAddress=127.0.0.1\n{settings}\n"
        )
        log = folder / "log"
        with log.open("w") as stderr:
            command = [webtag, "--dir", name, "run", "--port", "0"]
            child = subprocess.Popen(command, stderr=stderr)
        try:
            until(lambda: "serving http" in log.read_text(), log.read_text)
            yield re.findall(r"serving (http://[\d.:]+)", log.read_text())[0]
        finally:
            child.kill()
            child.wait()


def misses(url: str, expected: Expected) -> list[str]:
    """The tags that are not their value, to the decimals that they show."""
    template = "|".join(f"<#{tag}>" for tag in expected)
    with HTTP.open(f"{url}/api/tags/process.txt", template.encode()) as answer:
        shown = answer.read().decode().split("|")

    def agrees(text: str, value: float | None) -> bool:
        if value is None or not re.fullmatch(r"-?[\d.]+", text):
            return value is None and not re.search(r"\d", text)
        return abs(float(text) - value) <= 0.5001 * 0.1 ** len(text.partition(".")[2])

    pairs = zip(expected.items(), shown, strict=True)
    return [f"{tag} is {it}, not {v}" for (tag, v), it in pairs if not agrees(it, v)]


def upload(webtag: str, path: Path) -> int:
    fields = json.loads(path.read_text())
    expected: Expected = {
        match.expand(tag): float(value)
        for name, value in fields.items()
        for pattern, tag in FIELDS.items()
        if (match := re.fullmatch(pattern, name))
    }
    # One file has hPa under the name for inches, which quality control must refuse.
    if (expected["press"] or 0) > 100:
        expected["press"] = None
    number, route = 14, "ecowitt"
    if "softwaretype" in fields:
        number, route = 13, "wunderground"
    elif fields["stationtype"].startswith("AMB"):
        number, route = 15, "ambient"
    # As in MX, an Ecowitt's latest wind is its speed, and its gust counts towards the peak.
    if number == 14 and "wlatest" in expected:
        speed, gust = float(fields["windspeedmph"]), float(fields["windgustmph"])
        expected["wlatest"] = speed
        if gust >= speed:
            expected["wgust"] = gust
    with service(webtag, f"Type={number}\n{US}") as url:
        target, form = f"{url}/station/{route}", urlencode(fields)
        if route == "ecowitt":
            HTTP.open(target, form.encode()).close()
        else:
            HTTP.open(f"{target}?{form}").close()
        until(
            lambda: not misses(url, expected),
            lambda: f"{path.name}: {misses(url, expected)}",
        )
    return len(expected)


def broadcast(webtag: str, path: Path) -> int:
    message = json.loads(path.read_text())
    values = message.get("ob") or message.get("evt") or message.get("obs", [[]])[0]
    places = PLACES.get(message["type"], {})
    expected: Expected = {tag: values[place] for place, tag in places.items()}
    if message["type"] in STATUS:
        expected[STATUS[message["type"]]] = message["uptime"]
    # What follows the message shows that it was heard, even if it holds no values.
    marker = {"type": "hub_status", "rssi": -1}
    expected["DavisTxRssi tx=0"] = -1
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        address = probe.getsockname()
    settings = f"Type=16\nWeatherFlowTcpPort={address[1]}\n{METRIC}"
    with (
        service(webtag, settings) as url,
        socket.socket(type=socket.SOCK_DGRAM) as hub,
    ):
        hub.bind(("127.0.0.1", 0))

        def shows() -> bool:
            hub.sendto(path.read_bytes(), address)
            hub.sendto(
                json.dumps(marker | {"timestamp": time.time_ns()}).encode(), address
            )
            return not misses(url, expected)

        until(shows, lambda: f"{path.name}: {misses(url, expected)}")
        with HTTP.open(f"{url}/api/status") as status:
            assert b"bad packets" not in status.read(), path.name
    return len(expected) - 1


def main() -> None:
    webtag, folder = sys.argv[1], Path(sys.argv[2])
    for kind, play in [("ecowitt", upload), ("tempest", broadcast)]:
        counts = [play(webtag, path) for path in sorted(folder.glob(f"{kind}/*.json"))]
        assert counts, f"no files in {folder / kind}"
        print(f"{kind}: {sum(counts)} values agree in {len(counts)} files")


if __name__ == "__main__":
    main()
