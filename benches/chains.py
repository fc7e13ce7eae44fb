"""How processor time grows from a chain of 100 rulesets to one of 1,000, and with their filings."""

import resource
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

LENGTHS = [100, 1000]
ORDER = "--side buy --price 2 --quantity 1 --nbo 1"
CHECK = f"check --exchange XYZ --date 2090-01-03 {ORDER} --rulesets {{0}}/rulesets"
QUOTING = f"{CHECK} --full --filings {{0}}/filings"


def day(n: int, later: int = 0) -> date:
    return date(1980, 1, 2) + timedelta(14 * n + later)


def clause(n: int, limit: object) -> str:
    when = f"[side is buy, price > nbo + {limit}]"
    return f"clauses: [{{ id: band-{n}, cite: 7(a)({n + 1}), when: {when}, then: reject }}]"


def changes_a_figure(n: int) -> str:
    return f"thresholds: {{ band: {n}.50 }}\n" + ("" if n else clause(0, "band"))


def adds_a_clause(n: int) -> str:
    return clause(n, f"{n}.50")


def adds_a_figure(n: int) -> str:
    return f"thresholds: {{ band_{n}: {n}.50 }}\n" + clause(n, f"band_{n}")


def goes_live_later(n: int) -> str:
    dates = f"live: {{ date: {day(n, 7)} }}\nuncertain: {{ until: {day(n, 3)}, why: A delay. }}\n"
    return (dates if n else "") + changes_a_figure(n)


def reprint(n: int) -> str:
    """The whole rule again, with one figure changed."""
    figure = f"[${n - 1}.50] ${n}.50" if n else "$0.50"
    first = f"(1) The System rejects a bid more than {figure} above the offer."
    others = (f"({number}) The System makes check {number}." for number in range(2, 11))
    return "\n\n".join([first, *others])


def addition(n: int) -> str:
    return f"({n + 1}) The System rejects a bid more than ${n}.50 above the offer."


JOBS = [
    ("changes a figure", changes_a_figure, None),
    ("does so, with a go-live date and days in doubt", goes_live_later, None),
    ("adds a clause", adds_a_clause, None),
    ("adds a clause and a figure", adds_a_figure, None),
    ("changes a figure, and its filing prints the rule", changes_a_figure, reprint),
    ("adds a clause, and its filing prints that", adds_a_clause, addition),
]


def write(path: Path, text: str) -> None:
    path.parent.mkdir(exist_ok=True)
    path.write_text(text + "\n")


def write_chain(folder: Path, length: int, job: int) -> None:
    _, change, printed = JOBS[job]
    for n in range(length):
        origin = f"amends: XYZ-{n - 1}" if n else "exchange: XYZ"
        head = f"id: XYZ-{n}\n{origin}\neffective: {day(n)}\n"
        write(folder / f"rulesets/{n}.yaml", head + change(n))
        if printed:
            text = f"EXHIBIT 5\n\nRule 7. Checks\n\n(a) Bands.\n\n{printed(n)}"
            write(folder / f"filings/XYZ-{n}.txt", text)


def processor_seconds(command: list[str]) -> float:
    """Unlike the time on the clock, it hardly changes when the machine is busy."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    rulebook = str(Path(sys.argv[1]) / "rulebook")
    print(f"`check` on chains of {LENGTHS[0]} and {LENGTHS[1]:,} rulesets, where each")
    for job, (title, _, printed) in enumerate(JOBS):
        times = []
        for length in LENGTHS:
            with tempfile.TemporaryDirectory() as folder:
                write_chain(Path(folder), length, job)
                command = [rulebook, *(QUOTING if printed else CHECK).format(folder).split()]
                times.append(min(processor_seconds(command) for _ in range(3)))
        short, long = times
        print(f"  {title:50}{short:7.3f} s{long:7.3f} s{long / short:6.1f}x")


if __name__ == "__main__":
    main()
