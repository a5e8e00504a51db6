"""Five of the cookbook's pages in weewx, on the rows that the `logic` benchmark used."""

import json
import os
import re
import shutil
import statistics
import sys
import time
from pathlib import Path

from commands import export, fresh
from configobj import ConfigObj
from measure import BENCH, ENVIRONMENT, seconds

PAGES = ("last30", "wettest", "frost-dates", "on-this-day", "rose")
OURS = BENCH / "years-30"


def station() -> Path:
    weectl, root = Path(sys.executable).with_name("weectl"), fresh(BENCH / "weewx-30")
    seconds(weectl, "station", "create", root, "--no-prompt", "--units=metricwx")
    export(30)
    (root / "archive").mkdir(exist_ok=True)
    shutil.move(BENCH / "years-30.sdb", root / "archive/weewx.sdb")
    shutil.copytree(Path(__file__).with_name("skin"), root / "skins/Pages")
    return root


def millis(root: Path, page: str) -> float:
    """The processor's time for a report of one page, once Cheetah has compiled it."""
    from weewx.reportengine import StdReportEngine
    from weewx.station import StationInfo

    (root / "skins/Pages/skin.conf").write_text(
        f"[CheetahGenerator]\n[[page]]\ntemplate = {page}.htm.tmpl\n"
        "[Generators]\ngenerator_list = weewx.cheetahgenerator.CheetahGenerator\n"
    )
    settings = ConfigObj(str(root / "weewx.conf"), encoding="utf-8")
    settings["WEEWX_ROOT"] = str(root)
    reports = settings["StdReport"]
    for name in [name for name in reports.sections if name != "Defaults"]:
        del reports[name]
    reports["Pages"] = {"skin": "Pages"}
    about, times = StationInfo(**settings["Station"]), []
    for _ in range(6):
        start = time.process_time()
        StdReportEngine(settings, about, first_run=False).run()
        times.append((time.process_time() - start) * 1e3)
    return statistics.median(times[1:])


def lines(path: Path) -> list[str]:
    return re.findall(r"^<(?:li>|tr><td>|path ).*", path.read_text(), re.MULTILINE)


def compare() -> None:
    os.environ["TZ"] = ENVIRONMENT["TZ"]
    time.tzset()
    root, times = station(), json.loads((OURS / "times.json").read_text())
    bare = millis(root, "empty")
    print(f"weewx makes an empty page in {bare:.1f} ms, which is taken off its times")
    for page in PAGES:
        theirs, ours = millis(root, page) - bare, times[page]
        made = [
            lines(top / f"{page}.htm") for top in (OURS / "web", root / "public_html")
        ]
        same = sum(one == other for one, other in zip(*made, strict=True))
        print(f"{page}: weewx {theirs:.1f} ms, {theirs / ours:.0f} times {ours:.2f} ms")
        print(f"  {same} of {len(made[0])} lines are the same")
