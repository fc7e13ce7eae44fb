"""Rows a second for each core, for the generated SQL over Parquet on DuckDB and on Spark."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import duckdb
from pyspark.sql import SparkSession

ROWS = 5_000_000
CORES = os.cpu_count() or 1


def measure(release: Path, dialect: str, table: str, fetch: Callable[[str], object]) -> None:
    command = [str(release / "rulebook"), "sql", "--dialect", dialect, "--table", table]
    decided = subprocess.check_output(command, text=True)
    query = f"SELECT outcome, ruleset, cites, count(*) FROM ({decided}) GROUP BY 1, 2, 3"
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        fetch(query)
        seconds.append(time.perf_counter() - start)
    print(f"  {dialect:8}{ROWS / min(seconds) / CORES:11,.0f} rows a second for each core")


def main() -> None:
    release = Path(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        text, table = f"{folder}/orders.csv", f"{folder}/orders.parquet"
        with open(text, "w") as file:
            generate = [str(release / "examples/generate"), "orders", str(ROWS)]
            subprocess.run(generate, stdout=file, check=True)
        types = dict.fromkeys(["price", "nbb", "nbo"], "DECIMAL(12, 2)")
        duckdb.execute("SET enable_progress_bar = false")
        duckdb.execute(f"COPY (FROM read_csv('{text}', types = {types})) TO '{table}'")
        print(f"Generated SQL, {ROWS:,} rows of Parquet")
        measure(release, "duckdb", table, lambda query: duckdb.execute(query).fetchall())
        os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
        settings = {"spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false"}
        settings["spark.sql.codegen.hugeMethodLimit"] = "8000"
        spark = (
            SparkSession.builder.master(f"local[{CORES}]").config(map=dict(settings)).getOrCreate()
        )
        spark.sparkContext.setLogLevel("ERROR")
        measure(release, "spark", table, lambda query: spark.sql(query).collect())
        spark.stop()


if __name__ == "__main__":
    main()
