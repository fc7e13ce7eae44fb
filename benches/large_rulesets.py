"""How the commands' times grow from 10 chained rulesets (20 clauses) to 100 (200 clauses)."""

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


if __name__ == "__main__":
    for title, shape in SHAPES.items():
        measure(str(Path(sys.argv[1]) / "rulebook"), title, shape)
