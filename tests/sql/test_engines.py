"""Runs the generated SQL on DuckDB and Spark over Parquet, and compares each row with `replay`."""

import argparse
import csv
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import duckdb
from boundary_orders import BOOLEANS, PRICES, WORDS, write
from pyspark.sql import SparkSession

RESULTS = ["outcome", "ruleset", "cites"]
GROUNDS = [*RESULTS, "flags", "assumed", "caveats"]
HARD = "cells that only replay reads"
PLAIN = ["exchange", "side", "type", "price", "quantity", "nbb", "nbo"]
EVERY = [*PLAIN, "exchange_bid", "exchange_offer", *WORDS, *BOOLEANS]
AWKWARD = 'it\'s "a" `px`'
AWKWARD_RULESET = """
id: "it's \\\\ a ${draft}; --"
amends: SR-MIAX-2022-40
thresholds: { band_percent: 33.333333% }
clauses:
  - { id: o'x, cite: "1('a')", summary: "a\\nb \\\\", when: 0.001 * quantity > nbo, then: cancel }
"""
LANGUAGE_RULESET = """
id: language
amends: TIER-2024-01
facts:
  class: { values: [XYZ, other], default: other }
define:
  tick:
    - { when: class is XYZ, is: 0.01 }
    - { when: 0.25 <= price < 3.00, is: 0.025 }
    - { is: 0.01 }
clauses:
  - id: below-zero
    cite: 8
    when: round_up(33.3333% * (nbb - price), tick) = -round_down(round_up(midpoint, 0.03), 0.02)
    then: cancel
  - id: lots
    cite: 9
    when: [side is sell, quantity is a multiple of 100, "0.05 < nbo - nbb <= 0.10"]
    then: cancel
substitutions:
  - { id: own, cite: 10, when: singly_listed is true, replace: { nbo: exchange_offer } }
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
    (folder / "language.yaml").write_text(LANGUAGE_RULESET)
    language = ["--rulesets", "examples/tiers", "--ruleset", str(folder / "language.yaml")]
    plain = typed([*PLAIN[1:], "exchange_offer", "singly_listed"], "DECIMAL(10, 2)")
    yield "tables and rounding, with symbols", plain | typed(["symbol"], ""), language
    floats = typed(
        [*PLAIN[1:], "class", "expiration", "right", "strike"], "DOUBLE", strike="DOUBLE"
    )
    yield "tables and rounding, with a series in parts", floats, language
    halves = floats | {"strike": ("some_strike", "DOUBLE"), "right": ("some_right", "VARCHAR")}
    yield "a strike beside no right, and the reverse", halves, language
    yield "impact", doubles, ["--from", "SR-MIAX-2014-20", "--to", "PEARL"]

    usual = typed(PLAIN, "DOUBLE")
    for case, more in {
        "a zone in a name": {"time_utc": ("utc", "TIMESTAMP")},
        "times in words": {"Order Time": ("worded", "VARCHAR")},
        "a date and a clock": {"date": ("date", "DATE"), "time": ("clock", "VARCHAR")},
        "a date beside a compact clock": {"date": ("date", "DATE"), "time": ("compact", "VARCHAR")},
        "a date with a zone": {"date": ("midnight", "TIMESTAMPTZ"), "time": ("time", "VARCHAR")},
        "a time without end": {"timestamp": ("endless", "TIMESTAMP")},
        "a huge offer": {"date": ("date", "VARCHAR"), "nbo": ("huge", "DOUBLE")},
        "single precision": {
            "date": ("date", "DATE"),
            "price": ("single", "VARCHAR"),
            "nbo": ("widened", "DOUBLE"),
        },
        "stock and spreads": {
            "date": ("date", "DATE"),
            "symbol": ("mixed", "VARCHAR"),
            "sec_type": ("asset", "VARCHAR"),
        },
        HARD: {"timestamp": ("hard_time", "VARCHAR"), "price": ("hard_price", "VARCHAR")},
    }.items():
        yield case, usual | more, []
    cents = {"price_cents": ("cents", "BIGINT"), "outcome": ("status", "VARCHAR")}
    cents |= {name: kind for name, kind in usual.items() if name != "price"}
    moment = ["--ruleset", "MIAX@2019-07-01T08:00"]
    yield "cents, an outcome, and a time for all", cents | {"time": ("clock", "VARCHAR")}, moment

    grounds = ["--result-columns", ",".join(GROUNDS)]
    yield "grounds", exact, grounds
    traded = {"fill price" if name == "price" else name: kind for name, kind in dated.items()}
    yield "grounds of trades, system basis", traded, [*grounds, "--basis", "system"]
    yield "grounds with rounding", plain | typed(["symbol"], ""), [*language, *grounds]
    heard = typed(["status", "reason", "filled"], "")
    findings = ["--result-columns", "outcome,response,finding"]
    yield "findings", exact | heard, findings
    yield "findings by date, system basis", dated | heard, [*findings, "--basis", "system"]


def rulebook(program, *arguments):
    done = subprocess.run([program, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def generated(folder):
    return f"read_csv('{folder}/generated.csv', all_varchar = true)"


def save(folder, table, name):
    """Writes the table as typed Parquet for the engines, or as the same values in CSV."""
    is_typed = name.endswith(".parquet")
    columns = ["CAST(order_id AS INTEGER) AS order_id"]
    for column, (source, kind) in table.items():
        quoted = column.replace('"', '""')
        columns.append(f'CAST("{source}" AS {kind if is_typed else "VARCHAR"}) AS "{quoted}"')
    select = f"SELECT {', '.join(columns)} FROM {generated(folder)}"
    options = "(ROW_GROUP_SIZE 5000)" if is_typed else ""
    duckdb.sql(f"COPY ({select}) TO '{folder}/{name}' {options}")


def replayed(program, folder, table, flags):
    """The columns that `replay` or `reconcile` gives, by name. A query skips no row."""

    def under(flags):
        names = (
            flags[flags.index("--result-columns") + 1].split(",")
            if "--result-columns" in flags
            else RESULTS
        )
        command = "reconcile" if "finding" in names else "replay"
        output = rulebook(program, command, folder / "orders.csv", "--raw", *flags)
        rows = list(csv.DictReader(io.StringIO(output)))
        found = {name: [row[name] for row in rows] for name in names}
        return found | {"outcome": [one.replace("skipped", "error") for one in found["outcome"]]}

    if "--from" not in flags:
        save(folder, table, "orders.csv")
        return under(flags)
    # Neither side of an impact reads a row's own exchange.
    save(folder, {name: table[name] for name in table if name != "exchange"}, "orders.csv")
    sides = {"from": under(["--ruleset", flags[1]]), "to": under(["--exchange", flags[3]])}
    for row, outcome in enumerate(sides["to"]["outcome"]):
        if outcome == "error":
            for name in RESULTS:
                sides["from"][name][row] = sides["to"][name][row]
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
        .config("spark.sql.codegen.wholeStage", "false")
        .config("spark.sql.files.maxPartitionBytes", "128k")
        .config("spark.sql.warehouse.dir", str(folder / "warehouse"))
        .getOrCreate()
    )
    spark.sparkContext.setLogLevel("ERROR")
    return spark


def on_spark(spark, query, columns):
    result = spark.sql(query)
    assert "Exchange " not in result._jdf.queryExecution().executedPlan().toString(), "a shuffle"
    return result.columns, [tuple(row) for row in result.select(*columns).collect()]


def check_recipes(program, folder, spark):
    """The manual's steps take the latest quote, and never a later one or another day's."""
    orders = """SELECT id, symbol, CAST(t AS TIMESTAMPTZ) AS timestamp, 'MIAX' AS exchange,
        'buy' AS side, 5 AS price FROM (VALUES (1, 'A', '2019-07-01 14:00:00Z'),
        (2, 'A', '2019-07-01 15:00:00Z'), (3, 'A', '2019-07-02 14:00:00Z'),
        (4, 'B', '2019-07-01 14:00:00Z')) AS v(id, symbol, t)"""
    quotes = """SELECT symbol, CAST(t AS TIMESTAMPTZ) AS timestamp, bid, ask
        FROM (VALUES ('A', '2019-07-01 13:59:00Z', 1, 2), ('A', '2019-07-01 15:00:00Z', 3, 4),
        ('B', '2019-07-01 14:00:01Z', 5, 6)) AS v(symbol, t, bid, ask)"""
    for name, rows in {"orders": orders, "quotes": quotes}.items():
        duckdb.sql(f"COPY ({rows}) TO '{folder}/{name}.parquet'")
    manual = Path("docs/scale.md").read_text()
    recipes = [block.split("```")[0] for block in manual.split("```python")[1:]]
    os.environ["PATH"] = f"{Path(program).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    for recipe, results in zip(recipes, ["decided.parquet", "decided/*.parquet"], strict=True):
        if spark or "spark" not in recipe:
            exec(
                re.sub(r"(\w+\.parquet|decided)(?=['\"`])", rf"{folder}/\1", recipe),
                {"spark": spark},
            )
            found = duckdb.sql(f"SELECT nbo, outcome FROM '{folder}/{results}' ORDER BY id")
            lacking = (None, "undetermined")
            assert found.fetchall() == [(2, "reject"), (4, "accept"), lacking, lacking]


def check_an_unlisted_outcome(program):
    """On DuckDB the result keeps its name, even if `--columns` leaves out the table's own."""
    engine = duckdb.connect()
    engine.sql("""CREATE TABLE t AS SELECT DATE '2020-01-02' AS timestamp, 'MIAX' AS exchange,
        'buy' AS side, 'limit' AS type, 9 AS price, 1 AS quantity, 1 AS nbb, 2 AS nbo,
        'accept' AS outcome""")
    query = rulebook(program, "sql", "--dialect", "duckdb", "--table", "t")
    assert engine.sql(query).select("outcome", "outcome_1").fetchall() == [("reject", "accept")]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--rows", type=int, default=30_000)
    parser.add_argument("--only", default="", help="the cases whose names have this text")
    parser.add_argument("--engines", nargs="+", default=["duckdb", "spark"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        spark = start_spark(folder) if "spark" in options.engines else None
        engines = {"duckdb": on_duckdb, "spark": lambda *both: on_spark(spark, *both)}
        check_recipes(options.program, folder, spark)
        check_an_unlisted_outcome(options.program)
        for case, table, flags in cases(folder):
            if options.only not in case:
                continue
            # Other values are tried for each row, which is slow.
            count = options.rows // (10 if "--result-columns" in flags else 1)
            if not (folder / f"{count}.csv").exists():
                write(folder / f"{count}.csv", count)
            shutil.copy(folder / f"{count}.csv", folder / "generated.csv")
            save(folder, table, "orders.parquet")
            expected = replayed(options.program, folder, table, flags)
            rows = list(zip(range(count), *expected.values(), strict=True))
            outcomes = Counter(row[1] for row in rows)
            assert len(outcomes) >= 4, outcomes
            # Spark has no infinite times.
            for engine in set(options.engines) - {"spark" if "without end" in case else ""}:
                where = ["--table", folder / "orders.parquet", "--columns", ",".join(table)]
                query = rulebook(options.program, "sql", "--dialect", engine, *where, *flags)
                columns, found = engines[engine](query, ["order_id", *expected])
                kept = [name for name in table if name not in expected]
                moved = [f"input_{name}" for name in table if name in expected]
                assert columns == ["order_id", *kept, *moved, *expected], columns
                wrong = [
                    pair for pair in zip(rows, sorted(found), strict=True) if pair[0] != pair[1]
                ]
                if case == HARD:
                    assert 0 < len(wrong) < len(rows) / 4
                    wrong = [pair for pair in wrong if pair[1][1] != "error"]
                assert not wrong, f"{case} on {engine}: {len(wrong)} rows differ, as in {wrong[:3]}"
                print(f"{engine}: {case}: {len(rows):,} rows agree {dict(outcomes)}", flush=True)
        if spark:
            spark.stop()


if __name__ == "__main__":
    main()
