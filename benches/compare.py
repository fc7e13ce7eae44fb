"""Times `rulebook` beside its peers in one run, and checks that their outcomes agree."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PEERS = [sys.executable, str(Path(__file__).with_name("peers.py"))]


@dataclass(order=True)
class Run:
    seconds: float
    mebibytes: int
    output: str


def run(command: list[str], feeder: list[str] | None = None) -> Run:
    """GNU time reports the peak memory of the command alone."""
    with tempfile.NamedTemporaryFile("r") as peak:
        source = subprocess.Popen(feeder, stdout=subprocess.PIPE) if feeder else None
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M", "-o", peak.name, *command],
            stdin=source.stdout if source else None,
            capture_output=True,
            text=True,
            check=True,
        )
        return Run(time.perf_counter() - start, int(peak.read()) // 1024, done.stdout)


def race(title: str, commands: dict[str, list[str]], rounds: int) -> dict[str, Run]:
    """Takes turns, and keeps each command's best time. The first is the one compared with."""
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            if command[-1].endswith(".out.csv"):
                Path(command[-1]).unlink(missing_ok=True)
            os.sync()
            runs[name].append(run(command))
    best = {name: min(each) for name, each in runs.items()}
    ours = next(iter(best.values())).seconds
    print(title)
    for name, one in best.items():
        print(f"  {name:9}{one.seconds:8.3f} s{one.seconds / ours:6.1f}x{one.mebibytes:6} MiB")
    return best


def check_counts(runs: dict[str, Run]) -> None:
    ours = json.loads(runs.pop("rulebook").output)["outcomes"]
    ours = {outcome: count for outcome, count in ours.items() if count}
    for name, theirs in runs.items():
        if json.loads(theirs.output) != ours:
            sys.exit(f"{name} counts {theirs.output}, and rulebook {ours}")
    print(f"  all count {ours}")


def check_rows(paths: list[str]) -> None:
    import polars as pl

    ours, *others = (pl.scan_csv(path).select("order_id", "outcome").collect() for path in paths)
    if not all(ours.equals(other) for other in others):
        sys.exit("some rows' outcomes differ")
    print(f"  all {len(ours):,} rows agree")


def start_to_exit(command: list[str]) -> float:
    """Without GNU time, whose own start would count."""
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="cargo's release folder")
    parser.add_argument("--rows", type=int, default=5_000_000)
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    rows, rounds = options.rows, options.rounds
    rulebook, generate = (str(options.release / name) for name in ["rulebook", "examples/generate"])
    summary = ["--summary", "--format", "json"]
    with tempfile.TemporaryDirectory() as folder:
        sizes = {"orders": rows, "unquoted": rows // 5, "quotes": rows * 2}
        orders, unquoted, quotes = (f"{folder}/{kind}.csv" for kind in sizes)
        for kind, count in sizes.items():
            with open(f"{folder}/{kind}.csv", "w") as file:
                subprocess.run([generate, kind, str(count)], stdout=file, check=True)

        counting = {
            "rulebook": [rulebook, "replay", orders, *summary],
            "DuckDB": [*PEERS, "duckdb_counts", orders],
            "Polars": [*PEERS, "polars_job", orders],
        }
        title = f"Counts of {rows:,} rows, {os.path.getsize(orders) / 1e6:.0f} MB"
        check_counts(race(title, counting, rounds))

        outputs = [f"{folder}/{name}.out.csv" for name in counting]
        writing = {
            "rulebook": [rulebook, "replay", orders, "-o", outputs[0]],
            "DuckDB": [*PEERS, "duckdb_rows", orders, outputs[1]],
            "Polars": [*PEERS, "polars_job", orders, outputs[2]],
        }
        race("All rows out", writing, rounds)
        check_rows(outputs)
        writing["rulebook"][3:3] = ["--result-columns", "outcome"]
        race("All rows out, with the outcome alone", writing, rounds)
        check_rows(outputs)

        joining = {
            "rulebook": [rulebook, "replay", unquoted, "--quotes", quotes, *summary],
            "DuckDB": [*PEERS, "duckdb_join", unquoted, quotes],
        }
        check_counts(race(f"{rows // 5:,} orders, {rows * 2:,} quotes", joining, rounds))

        print("Through a pipe")
        for times in [1, 10]:
            again = 'cat "$0"; for _ in $(seq 2 "$1"); do tail -n +2 "$0"; done'
            piped = run(
                [rulebook, "replay", "-", *summary], ["sh", "-c", again, orders, str(times)]
            )
            count = json.loads(piped.output)["rows"]
            print(f"  {count:11,} rows{piped.seconds:8.3f} s{piped.mebibytes:6} MiB")

    check = "check --exchange MIAX --date 2019-07-01 --side buy --price 0.20 --nbo 0.10"
    median = statistics.median(start_to_exit([rulebook, *check.split()]) for _ in range(200))
    print(f"One check, start to exit: a median of {median * 1000:.1f} ms")
    imports = {name: [sys.executable, "-c", f"import {name}"] for name in ["duckdb", "polars"]}
    race("Starting Python, which the peers' times include", imports, rounds)


if __name__ == "__main__":
    main()
