"""How the time of each command that reads a file grows when the file is ten times as large."""

import subprocess
import sys
import tempfile
from pathlib import Path

from compare import run

SIZES = [100_000, 1_000_000]
JOBS = {
    "inspect": "inspect {0}/orders.csv",
    "replay, with quoted cells": "replay {0}/quoted.csv -o {0}/rows.csv",
    "impact, as a Word memo": "impact {0}/orders.csv --to SR-MIAX-2019-26 -o {0}/impact.docx",
    "reconcile, as a Word memo": "reconcile {0}/blotter.csv -o {0}/day.docx",
}


def write_files(release: Path, folder: Path, size: int) -> None:
    command = [str(release / "examples/generate"), "orders", str(size)]
    header, *rows = subprocess.check_output(command, text=True).splitlines()
    files = {
        "orders": [header, *rows],
        "quoted": [header, *('"' + row.replace(",", '","') + '"' for row in rows)],
        "blotter": [f"{header},status", *(f"{row},filled" for row in rows)],
    }
    for name, lines in files.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")


def main() -> None:
    release = Path(sys.argv[1])
    print(f"From {SIZES[0]:,} orders to {SIZES[1]:,}")
    with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as large:
        for folder, size in zip([small, large], SIZES, strict=True):
            write_files(release, Path(folder), size)
        for title, job in JOBS.items():
            short, long = (
                min(run([str(release / "rulebook"), *job.format(own).split()]) for _ in range(3))
                for own in [small, large]
            )
            times = (
                f"{short.seconds:7.3f} s{long.seconds:7.3f} s{long.seconds / short.seconds:6.1f}x"
            )
            print(f"  {title:28}{times}{long.mebibytes:6} MiB")


if __name__ == "__main__":
    main()
