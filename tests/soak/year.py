"""A simulated year of abuse, through which the service must lose no row that it has committed.

Usage: year.py WEBTAG LIBFAKETIME

Each round moves the clock on by a week, which the simulator's logger then makes up, and puts the
service through one trouble. libfaketime gives the service its wall clock, and leaves the time since
boot alone, so the service sees each large move as a jump and each nudge as drift. A limit on the
size of its files stands in for a full disk.
"""

import http.client
import os
import random
import resource
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

DAY = 86_400
START = 1_704_067_200  # 2024-01-01
SETTINGS = """\
[Station]
Type=17
TimeZone=Europe/London
Latitude=52
RolloverHour=9
[Program]
Locale=en-GB
Plots=0
[Simulator]
StartTime=2024-01-01T00:00Z
FullSpeed=1
"""


class Station:
    def __init__(self, folder: Path, webtag: str, faketime: str) -> None:
        self.folder, self.webtag, self.faketime = folder, webtag, faketime
        self.offset = START - int(time.time())
        self.service: subprocess.Popen[bytes] | None = None
        self.log = ""
        self.rows: dict[int, tuple[Any, ...]] = {}
        (folder / "Cumulus.ini").write_text(SETTINGS)
        (folder / "templates").mkdir()

    def now(self) -> float:
        return time.time() + self.offset

    def move_clock(self, seconds: int) -> None:
        self.offset += seconds
        (self.folder / "clock.new").write_text(f"{self.offset:+d}\n")
        (self.folder / "clock.new").replace(self.folder / "clock")

    def nudge(self) -> None:
        """Hurries time on. A request makes the service see each step, lest they add up to a jump."""
        self.move_clock(20)
        self.ask()

    def ask(self) -> None:
        address = self.log.split("serving http://")[1].split("/")[0]
        with closing(http.client.HTTPConnection(address, timeout=60)) as connection:
            connection.request("GET", "/healthz")
            connection.getresponse().read()

    def start(self, full_disk: bool = False) -> None:
        def limit() -> None:
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            if full_disk:
                resource.setrlimit(
                    resource.RLIMIT_FSIZE, (40_000, resource.RLIM_INFINITY)
                )

        clock = {
            "LD_PRELOAD": self.faketime,
            "FAKETIME_TIMESTAMP_FILE": str(self.folder / "clock"),
            "FAKETIME_NO_CACHE": "1",
            "FAKETIME_DONT_FAKE_MONOTONIC": "1",
            "FAKETIME_FORCE_MONOTONIC_FIX": "0",
            "FAKETIME_DISABLE_SHM": "1",
            "NO_FAKE_STAT": "1",
        }
        command = [self.webtag, "--dir", str(self.folder), "run", "--port", "0"]
        self.log = ""
        # This script has one thread, so the child may set its own limit.
        self.service = subprocess.Popen(
            command,
            env=os.environ | clock,
            stderr=subprocess.PIPE,
            preexec_fn=limit,  # noqa: PLW1509
        )
        assert self.service.stderr
        os.set_blocking(self.service.stderr.fileno(), False)

    def stop(self, how: signal.Signals) -> int:
        assert self.service
        self.service.send_signal(how)
        return self.service.wait(60)

    def wait_for(self, what: str, done: Callable[[], object]) -> None:
        deadline = time.monotonic() + 120
        while not done():
            assert self.service and self.service.stderr
            self.log += (self.service.stderr.read() or b"").decode(errors="replace")
            assert self.service.poll() is None, f"it ended before {what}:\n{self.log}"
            assert time.monotonic() < deadline, (
                f"gave up waiting for {what}:\n{self.log}"
            )
            time.sleep(0.02)

    def wait_until_told(self, words: str) -> None:
        self.wait_for(f"`{words}`", lambda: words in self.log)

    def wait_until_stored(self) -> None:
        """Nudges the clock over minutes, which is when the service saves."""

        def caught_up() -> bool:
            if (self.query("SELECT max(time) FROM minute")[0][0] or 0) > wanted:
                return True
            self.nudge()
            return False

        self.wait_until_told("serving")
        wanted = self.now() - 600
        self.wait_for("the rows", caught_up)

    def wait_for_a_minute(self, error: int) -> None:
        """Recording must go on, at the true time, under a clock that is out by `error`."""

        def newest() -> int:
            return int(self.query("SELECT max(time) FROM minute")[0][0])

        def is_later() -> bool:
            self.nudge()
            return newest() > before

        before = newest()
        self.wait_for("another row", is_later)
        assert newest() <= self.now() - error + 60, self.log

    def query(self, select: str) -> list[tuple[Any, ...]]:
        with closing(
            sqlite3.connect(self.folder / "data" / "webtag.db", timeout=60)
        ) as database:
            return database.execute(select).fetchall()

    def check(self) -> None:
        """Every row seen before is still there and unchanged, in a file that is whole."""
        assert self.query("PRAGMA integrity_check") == [("ok",)]
        rows = {row[0]: row for row in self.query("SELECT * FROM archive")}
        lost = [stamp for stamp, row in self.rows.items() if rows.get(stamp) != row]
        assert not lost, (
            f"{len(lost)} rows lost or changed, from {self.rows[lost[0]]}"
            f" to {rows.get(lost[0])}:\n{self.log}"
        )
        self.rows = rows


def kills(station: Station) -> None:
    for _ in range(3):
        station.start()
        station.wait_until_told("serving")
        time.sleep(random.uniform(0, 0.1))
        station.stop(signal.SIGKILL)
        station.check()
    station.start()


def full_disk(station: Station) -> None:
    station.start(full_disk=True)
    station.wait_until_told("serving")

    def says_so() -> bool:
        station.nudge()
        return "readings are kept in memory" in station.log

    station.wait_for("the disk to fill", says_so)
    station.check()
    assert station.service
    unlimited = (resource.RLIM_INFINITY, resource.RLIM_INFINITY)
    resource.prlimit(station.service.pid, resource.RLIMIT_FSIZE, unlimited)


def clock_jumps(station: Station) -> None:
    station.start()
    station.wait_until_stored()
    station.check()
    for jump, words in ((-3 * DAY, "behind"), (365 * DAY, "ahead of")):
        station.log = station.log.replace("trusted again", "")
        station.move_clock(jump)
        station.wait_until_told(f"the clock is {words} the true time")
        station.wait_for_a_minute(jump)
        station.check()
        station.move_clock(-jump)
        station.wait_until_told("trusted again")


def template_edits(station: Station) -> None:
    station.start()
    page = station.folder / "web" / "soak.htm"
    for faulty in ("<#tmep> <#temp format='", ""):
        mark = f"edit {random.random()}"
        (station.folder / "templates" / "soakT.htm").write_text(
            f"{mark} <#tempH> {faulty}"
        )

        def is_out(mark: str = mark) -> bool:
            return page.exists() and mark in page.read_text()

        station.wait_for("the page", is_out)


def soak(station: Station) -> None:
    troubles = (kills, full_disk, clock_jumps, template_edits)
    for week in range(53):
        station.move_clock(7 * DAY)
        troubles[week % len(troubles)](station)
        station.wait_until_stored()
        station.check()
        how = random.choice((signal.SIGKILL, signal.SIGTERM))
        assert station.stop(how) in (0, -signal.SIGKILL)
        station.check()

    newest = max(station.rows)
    ((by_rows, by_days, days),) = station.query(
        f"SELECT (SELECT total(rain) FROM archive)"
        f" + (SELECT total(rain) FROM minute WHERE time > {newest}), total(total), count(*)"
        " FROM sensor_day WHERE sensor = 'rain'"
    )
    assert by_rows > 100 and abs(by_rows - by_days) < 0.01, (
        f"{by_rows} mm and {by_days} mm"
    )
    assert days > 365 and len(station.rows) > 365 * 144, (
        f"{len(station.rows)} rows, {days} days"
    )
    backups = sorted((station.folder / "data" / "backups").glob("daily-*.backup"))
    assert 0 < len(backups) <= 7, backups
    print(
        f"soak: {len(station.rows)} rows over {days} days, none lost; {by_days:.1f} mm of rain"
    )


def main() -> None:
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder:
        station = Station(Path(folder), *sys.argv[1:3])
        try:
            soak(station)
        finally:
            if station.service and station.service.poll() is None:
                station.stop(signal.SIGKILL)


if __name__ == "__main__":
    main()
