"""How the commands' times grow with a chain of rulesets, and what tables and rounding cost."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

LENGTHS = [10, 100]
SHAPES = {
    "apart": "{quote} > {n}, {quote} <= {n} + 1, price {beyond} * {quote}",
    "overlapping": "{quote} > {n}, quantity > 1000 - {n}, price {beyond} * {quote}",
}
JOBS = {
    "check": "check --exchange XYZ --date 2090-01-03 --side buy --price 2 --quantity 1 --nbo 1",
    "diff of the last filing": "diff XYZ-{last}",
    "diff across the chain": "diff XYZ-0 XYZ-{last}",
    "the same, as a memo": "diff XYZ-0 XYZ-{last} --format html",
    "lint of the last version": "lint XYZ-{last}",
    "lint of every version": "lint",
}


def write_chain(folder: Path, length: int, shape: str) -> None:
    """Each filing adds a price band for each side."""
    for n in range(length + 1):
        origin = f"amends: XYZ-{n - 1}" if n else "exchange: XYZ"
        lines = [f"id: XYZ-{n}", origin, f"effective: {1980 + n}-01-02", "clauses:"]
        for side, quote, beyond in [("buy", "nbo", "> 1.5"), ("sell", "nbb", "< 0.5")]:
            when = f"side is {side}, " + shape.format(quote=quote, n=n, beyond=beyond)
            lines.append(f"  - {{ id: {side}-{n}, cite: 7({n}), when: [{when}], then: reject }}")
        (folder / f"{n}.yaml").write_text("\n".join(lines))


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    # Status 1 is lint's, since no clause here has an example.
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return time.perf_counter() - start


def measure(rulebook: str, title: str, shape: str) -> None:
    times: dict[str, list[float]] = {name: [] for name in JOBS}
    for length in LENGTHS:
        with tempfile.TemporaryDirectory() as folder:
            write_chain(Path(folder), length, shape)
            for name, job in JOBS.items():
                command = [rulebook, *job.format(last=length).split(), "--rulesets", folder]
                times[name].append(min(seconds(command) for _ in range(3)))
    print(f"Chains of {LENGTHS[0]} and {LENGTHS[1]} filings, with clauses {title}")
    for name, (short, long) in times.items():
        print(f"  {name:26}{short:7.3f} s{long:7.3f} s{long / short:6.1f}x")


def tier_table(version: int, changed: int) -> str:
    """Seven tiers a side, rounded to a tick table. The first `changed` rows differ by version."""
    origin = "amends: TIERS-0" if version else "exchange: TIERS"
    lines = [f"id: TIERS-{version}", origin, "define:"]
    lines += ["  tick: [{ when: price < 3, is: 0.05 }, { is: 0.10 }]"]
    for quote in ["nbo", "nbb"]:
        lines.append(f"  {quote}_band:")
        for row, top in enumerate([1, 2, 5, 10, 20, 50, None]):
            percent = 70 - 10 * row - (3 * version if row < changed else 0)
            when = f"when: {quote} <= {top}, " if top else ""
            lines.append(f"    - {{ {when}is: {percent}% * {quote} }}")
    clauses = {
        "increment": "price is not a multiple of tick",
        "buys": "side is buy and price > round_down(nbo + nbo_band, tick)",
        "sells": "side is sell and price < round_up(nbb - nbb_band, tick)",
    }
    lines.append("clauses:")
    for cite, (name, when) in enumerate(clauses.items()):
        lines.append(f'  - {{ id: {name}, cite: {cite}, when: "{when}", then: reject }}')
    return "\n".join(lines)


def measure_tables(rulebook: str) -> None:
    plain = min(seconds([rulebook, "diff", "SR-MIAX-2019-26"]) for _ in range(3))
    print(f"A diff of seven-tier tables with rounding, against a built-in one of {plain:.3f} s")
    for changed in [1, 7]:
        with tempfile.TemporaryDirectory() as folder:
            for version in [0, 1]:
                Path(folder, f"{version}.yaml").write_text(tier_table(version, changed))
            command = [rulebook, "diff", "TIERS-1", "--rulesets", folder]
            best = min(seconds(command) for _ in range(3))
            survey = [
                rulebook,
                "survey",
                "TIERS-0",
                "TIERS-1",
                "MIAX",
                "PEARL",
                "--rulesets",
                folder,
            ]
            surveyed = min(seconds(survey) for _ in range(3))
        print(f"  {changed} of 7 rows changed on each side{best:7.3f} s{best / plain:6.1f}x")
        print(f"    a survey of both, with MIAX and PEARL{surveyed:7.3f} s")


if __name__ == "__main__":
    measure_tables(str(Path(sys.argv[1]) / "rulebook"))
    for title, shape in SHAPES.items():
        measure(str(Path(sys.argv[1]) / "rulebook"), title, shape)
