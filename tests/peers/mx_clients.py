"""Holds the published files and the API's answers against those that MX 5 gave for the same readings.

Usage: mx_clients.py WEBTAG LIBFAKETIME MX5_RECORDINGS

Every field of MX's must be there, of the same kind, and equal to within a last digit, unless
mx_clients.tsv gives a reason and the share by which it may differ.
"""

import csv
import html
import json
import lzma
import math
import os
import re
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")
# A series may have this share of its points further off, where a mean is of other samples.
STRAYS = 0.01
SERIES = re.compile(r"@\d+$")


class Number(str):
    """A JSON number as it was written, so that its last digit is known."""


def table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def is_point(value: object) -> bool:
    return (
        isinstance(value, list)
        and len(value) == 2
        and isinstance(value[0], Number)
        and len(value[0]) > 10
    )


def leaves(value: object, path: str = "") -> Iterator[tuple[str, object]]:
    """Each value with its path. A point of a series is named by its time, and an alarm by its id."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from leaves(member, f"{path}.{key}")
    elif isinstance(value, list):
        for index, member in enumerate(value):
            if isinstance(member, dict) and (
                name := member.get("id", member.get("Id"))
            ):
                yield from leaves(member, f"{path}[{name}]")
            elif is_point(member):
                if member[1] is not None:
                    yield f"{path}@{member[0]}", member[1]
            else:
                yield from leaves(member, f"{path}[{index}]")
    else:
        yield path, value


def fields(text: str) -> dict[str, object]:
    # MX does not escape the quotes in a station's description.
    text = re.sub(
        r'(?m)(?<="longlocation":").*(?=",\r?$)',
        lambda it: json.dumps(it[0])[1:-1],
        text,
    )
    try:
        return dict(leaves(json.loads(text, parse_float=Number, parse_int=Number)))
    except json.JSONDecodeError:
        return {f"[{index}]": word for index, word in enumerate(text.split())}


def agree(theirs: object, ours: object, share: float) -> bool:
    if type(theirs) is not type(ours) or not isinstance(theirs, str):
        return theirs == ours and type(theirs) is type(ours)
    # ICU puts a narrow space before AM and PM, where Windows has a plain one.
    want, got = html.unescape(theirs).replace("\u202f", " "), html.unescape(str(ours))
    if NUMBER.sub("#", want) != NUMBER.sub("#", got):
        return False
    for a, b in zip(NUMBER.findall(want), NUMBER.findall(got)):
        if not isinstance(theirs, Number) and ("," in a) != ("," in b):
            return False
        a, b = a.replace(",", "."), b.replace(",", ".")
        places = min(len(it.partition(".")[2]) for it in (a, b))
        if abs(float(a) - float(b)) > max(1.001 * 10**-places, share * abs(float(a))):
            return False
    return True


def differences(
    name: str, theirs: str, ours: str, excused: list[tuple[re.Pattern[str], float]]
) -> tuple[int, list[str]]:
    """How many fields were compared, and those that differ."""
    wanted, made = fields(theirs), fields(ours)
    groups: dict[str, list[str | None]] = {}
    for path, value in wanted.items():
        label = f"{name} {path}"
        share = next((share for it, share in excused if it.fullmatch(label)), 0.0)
        if share < math.inf:
            got = made.get(path, "(absent)")
            fault = (
                None if agree(value, got, share) else f"{label}: {value!r}, not {got!r}"
            )
            groups.setdefault(SERIES.sub("", path), []).append(fault)
    faults = []
    for group in groups.values():
        wrong = [fault for fault in group if fault]
        if len(wrong) > STRAYS * len(group):
            faults.append(f"{wrong[0]} ({len(wrong)} of {len(group)})")
    return sum(map(len, groups.values())), faults


@contextmanager
def replayed(webtag: str, faketime: str, case: Path) -> Iterator[tuple[Path, str]]:
    """The folder and address of a service that has had the case's readings, at its last instant."""
    about = json.loads((case / "case.json").read_text())
    last = datetime.fromisoformat(about["at"][-1])
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        command = [webtag, "--dir", scratch, "--locale", about["locale"]]
        command += ["--timezone", about["timezone"]]
        settings = (case / "Cumulus.ini").read_text(encoding="utf-8")
        # The recording's own type is the simulator, which would add readings of its own.
        settings = settings.replace("Type=17", "Type=21")
        (folder / "Cumulus.ini").write_text(settings, encoding="utf-8")
        readings = lzma.decompress((case / "readings.csv.xz").read_bytes())
        header, *lines = readings.decode().splitlines()
        kept = [it for it in lines if datetime.fromisoformat(it[:20]) <= last]
        (folder / "readings.csv").write_text("\n".join([header, *kept, ""]))
        for step in (
            ["feed", folder / "readings.csv"],
            ["render", "--at", about["at"][-1]],
        ):
            subprocess.run([*command, *map(str, step)], check=True, capture_output=True)
        published = folder / "published"
        (folder / "web").rename(published)
        clock = {
            "LD_PRELOAD": faketime,
            "FAKETIME": f"{int(last.timestamp() - time.time()) - 5:+d}",
            "FAKETIME_DONT_FAKE_MONOTONIC": "1",
            "FAKETIME_FORCE_MONOTONIC_FIX": "0",
            "FAKETIME_DISABLE_SHM": "1",
            "NO_FAKE_STAT": "1",
        }
        with (folder / "log").open("wb") as log:
            service = subprocess.Popen(
                [*command, "run", "--port", "0"], env=os.environ | clock, stderr=log
            )
        try:
            while not (
                found := re.search(
                    r"http://127.0.0.1:\d+", (folder / "log").read_text()
                )
            ):
                assert service.poll() is None, (folder / "log").read_text()
                time.sleep(0.05)
            yield published, found[0]
        finally:
            service.terminate()
            service.wait(60)


def fetch(url: str) -> tuple[int, str]:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(url, timeout=60) as reply:
            return reply.status, reply.read().decode()
    except urllib.error.HTTPError as refusal:
        return refusal.code, ""


def answers(
    recorded: Path, published: Path, address: str
) -> Iterator[tuple[str, str | None]]:
    """Each recorded file's name, and what we have for it."""
    for route in table(recorded / "routes.tsv"):
        status, body = fetch(address + route["route"])
        yield route["file"], body if status == int(route["status"]) else None
    for theirs in sorted(recorded.glob("*.*")):
        ours = published / theirs.name
        if theirs.name not in ("routes.tsv", "CUT.txt"):
            # MX writes `{}` for sensors that the station lacks, and we write no file.
            lacking = (
                "{}" if not fields(theirs.read_text(encoding="utf-8-sig")) else None
            )
            yield (
                theirs.name,
                ours.read_text(encoding="utf-8") if ours.exists() else lacking,
            )


def main() -> int:
    webtag, faketime, recordings = sys.argv[1:]
    reasons = table(Path(__file__).with_suffix(".tsv"))
    excused = [(re.compile(row["fields"]), float(row["share"])) for row in reasons]
    compared, faults = 0, []
    for recorded in sorted(Path(recordings, "published").iterdir()):
        case = Path(recordings, "cases", recorded.name)
        with replayed(webtag, faketime, case) as (published, address):
            made = list(answers(recorded, published, address))
        for name, ours in made:
            theirs = (recorded / name).read_text(encoding="utf-8-sig")
            count, found = differences(name, theirs, ours or "{}", excused)
            compared += count
            faults += [
                f"{case.name} {it}"
                for it in ([f"{name}: none"] if ours is None else found)
            ]
    print(*faults, f"{compared} values compared, {len(faults)} differences", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
