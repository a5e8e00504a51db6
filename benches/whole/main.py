"""The benchmarks of the whole program. Names on the command line choose among them."""

import sys

import commands
import pages
import running

PARTS = ("cold", "commands", "weewx", "pages", "service", "channels")


def main() -> None:
    wanted = sys.argv[1:] or PARTS
    if "cold" in wanted:
        commands.cold_start()
    if "commands" in wanted or "weewx" in wanted:
        first_run = commands.ours()
        if "weewx" in wanted:
            commands.weewx(first_run)
    if "pages" in wanted:
        pages.compare()
    if "service" in wanted:
        running.station()
    if "channels" in wanted:
        running.channels()


if __name__ == "__main__":
    main()
