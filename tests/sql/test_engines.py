"""Runs the generated SQL on DuckDB and Spark over Parquet, and compares each row with `replay`."""

import argparse
import csv
import io
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import duckdb
from boundary_orders import BOOLEANS, PRICES, WORDS, write
from pyspark.sql import SparkSession

RESULTS = ["outcome", "ruleset", "cites"]
PLAIN = ["exchange", "side", "type", "price", "quantity", "nbb", "nbo"]
EVERY = [*PLAIN, "exchange_bid", "exchange_offer", *WORDS, *BOOLEANS]
AWKWARD = "it's \"a\" `px`"
AWKWARD_RULESET = """
id: "it's \\\\ a ${draft}; --"
amends: SR-MIAX-2022-40
thresholds: { band_percent: 33.333333% }
clauses:
  - { id: o'x, cite: "1('a')", summary: "a\\nb \\\\", when: 0.001 * quantity > nbo, then: cancel }
"""


def typed(columns, price_type, **types):
    types |= dict.fromkeys(PRICES, price_type) | dict.fromkeys(BOOLEANS, "BOOLEAN")
    return {name: (name, types.get(name, "VARCHAR")) for name in columns}


def cases(folder):
    """Each case's name, its table as {column: (generated column, type)}, and its flags."""
    (folder / "draft.yaml").write_text(AWKWARD_RULESET)
    exact = typed(["timestamp", *EVERY], "DECIMAL(10, 2)", timestamp="TIMESTAMPTZ")
    doubles = typed(["timestamp", *PLAIN], "DOUBLE", timestamp="TIMESTAMPTZ", quantity="DOUBLE")
    naive = typed(PLAIN, "FLOAT") | {"timestamp": ("naive", "TIMESTAMP")}
    text = {name: (name, "VARCHAR") for name in ["timestamp", *EVERY]}
    dated = typed(["date", *PLAIN, "iso"], "DOUBLE", date="DATE")
    renamed = {AWKWARD if name == "price" else name: kind for name, kind in exact.items()}
    yield "every fact", exact, []
    yield "doubles, system basis", doubles, ["--basis", "system"]
    yield "floats and times without a zone", naive, []
    yield "times in another zone", naive, ["--timezone", "Europe/London"]
    yield "all text", text, ["--exchange", "PEARL", "--set", "nbo=0.50", "--set", "max_size=100"]
    yield "dates", dated, []
    draft = ["--ruleset", str(folder / "draft.yaml"), "--column", f"price={AWKWARD}"]
    yield "a draft, and awkward names", renamed, draft
    yield "impact", doubles, ["--from", "SR-MIAX-2014-20", "--to", "PEARL"]


def rulebook(program, *arguments):
    done = subprocess.run([program, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def save(folder, table):
    """Writes the table as typed Parquet for the engines, and as the same values in CSV."""
    for name, is_typed in [("orders.parquet", True), ("orders.csv", False)]:
        columns = [
            f'CAST("{source}" AS {kind if is_typed else "VARCHAR"}) AS "{column.replace(chr(34), chr(34) * 2)}"'
            for column, (source, kind) in table.items()
        ]
        source = f"read_csv('{folder}/generated.csv', all_varchar = true)"
        options = "(ROW_GROUP_SIZE 20000)" if is_typed else ""
        select = f"SELECT CAST(order_id AS INTEGER) AS order_id, {', '.join(columns)} FROM {source}"
        duckdb.sql(f"COPY ({select}) TO '{folder}/{name}' {options}")


def replayed(program, folder, flags):
    """The columns that `replay` gives, by name."""

    def under(flags):
        output = rulebook(program, "replay", folder / "orders.csv", "--raw", *flags)
        rows = list(csv.DictReader(io.StringIO(output)))
        return {name: [row[name] for row in rows] for name in RESULTS}

    if "--from" not in flags:
        return under(flags)
    duckdb.sql(
        f"COPY (SELECT * EXCLUDE (exchange) FROM read_csv('{folder}/orders.csv', all_varchar = true))"
        f" TO '{folder}/orders.csv' (USE_TMP_FILE true)"
    )
    sides = {"from": under(["--ruleset", flags[1]]), "to": under(["--exchange", flags[3]])}
    return {f"{side}_{name}": sides[side][name] for side in sides for name in RESULTS}


def on_duckdb(query, columns):
    connection = duckdb.connect()
    connection.sql("SET TimeZone = 'Asia/Tokyo'")
    result = connection.sql(query)
    return result.columns, result.select(*columns).fetchall()


def start_spark(folder):
    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    spark = (
        SparkSession.builder.master("local-cluster[2,1,1536]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.sql.session.timeZone", "Australia/Sydney")
        .config("spark.sql.files.maxPartitionBytes", "256k")
        .config("spark.sql.warehouse.dir", str(folder / "warehouse"))
        .getOrCreate()
    )
    spark.sparkContext.setLogLevel("ERROR")
    return spark


def on_spark(spark, query, columns):
    result = spark.sql(query)
    assert "Exchange" not in result._jdf.queryExecution().executedPlan().toString(), "a shuffle"
    return result.columns, [tuple(row) for row in result.select(*columns).collect()]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--rows", type=int, default=200_000)
    parser.add_argument("--engines", nargs="+", default=["duckdb", "spark"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write(folder / "generated.csv", options.rows)
        spark = start_spark(folder) if "spark" in options.engines else None
        engines = {"duckdb": on_duckdb, "spark": lambda *both: on_spark(spark, *both)}
        for case, table, flags in cases(folder):
            save(folder, table)
            expected = replayed(options.program, folder, flags)
            rows = list(zip(range(options.rows), *expected.values(), strict=True))
            outcomes = Counter(row[1] for row in rows)
            assert len(outcomes) >= 5, outcomes
            for engine in options.engines:
                where = ["--table", folder / "orders.parquet", "--columns", ",".join(table)]
                query = rulebook(options.program, "sql", "--dialect", engine, *where, *flags)
                columns, found = engines[engine](query, ["order_id", *expected])
                assert columns == ["order_id", *table, *expected], columns
                wrong = [pair for pair in zip(rows, sorted(found), strict=True) if pair[0] != pair[1]]
                assert not wrong, f"{case} on {engine}: {len(wrong)} rows differ, as in {wrong[:3]}"
                print(f"{engine}: {case}: {len(rows):,} rows agree {dict(outcomes)}", flush=True)
        if spark:
            spark.stop()


if __name__ == "__main__":
    main()
