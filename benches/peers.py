"""Rule 519(a) as it stood in 2019, written by hand for DuckDB and for Polars.

Usage: peers.py JOB ORDERS [OUTPUT or QUOTES]. A job that counts prints JSON.
"""

import json
import sys

MONEY = "DECIMAL(12, 2)"
PRICES = ["price", "nbb", "nbo"]
COLUMNS = ["order_id", "timestamp", "exchange", "symbol", "side", "type"]
COLUMNS += ["price", "quantity", "nbb", "nbo"]
OUTCOME = """CASE
  WHEN nbb IS NULL OR nbo IS NULL THEN 'undetermined'
  WHEN type = 'market' THEN CASE
    WHEN nbo - nbb >= 5 THEN 'reject'
    WHEN side = 'sell' AND nbb = 0 THEN CASE WHEN nbo > 0.10 THEN 'cancel' ELSE 'convert' END
    ELSE 'accept' END
  WHEN side = 'buy' THEN CASE
    WHEN price >= nbo + least(2.50, greatest(0.5 * nbo,
      CASE WHEN exchange = 'MIAX' AND day < DATE '2019-05-24' THEN 0 ELSE 0.25 END)) THEN 'reject'
    ELSE 'accept' END
  WHEN price > nbb - least(2.50, 0.5 * nbb) THEN 'accept'
  WHEN nbb > 0.25 THEN 'reject'
  WHEN nbb = 0.25 AND (exchange = 'PEARL' OR day BETWEEN DATE '2019-05-24' AND DATE '2019-09-30')
    THEN 'ambiguous'
  ELSE 'accept' END"""


def duckdb_csv(path: str, money: list[str], time_type: str) -> str:
    types = dict.fromkeys(money, MONEY) | {"timestamp": time_type}
    return f"read_csv('{path}', types = {types})"


def duckdb_orders(orders: str) -> str:
    # With its columns stated nothing is sniffed, and what is only copied stays text.
    columns = {name: MONEY if name in PRICES else "VARCHAR" for name in COLUMNS}
    source = f"read_csv('{orders}', auto_detect = false, header = true, columns = {columns})"
    # The generated times are on New York's clock, so the peers are spared the conversion.
    return f"(SELECT *, CAST(timestamp[:10] AS DATE) AS day FROM {source})"


def duckdb_run(query: str) -> None:
    import duckdb

    duckdb.execute("SET enable_progress_bar = false")
    print(json.dumps({str(row[0]): row[-1] for row in duckdb.execute(query).fetchall()}))


def duckdb_counts(orders: str) -> None:
    duckdb_run(f"SELECT {OUTCOME} AS outcome, count(*) FROM {duckdb_orders(orders)} GROUP BY 1")


def duckdb_rows(orders: str, output: str) -> None:
    rows = f"SELECT * EXCLUDE (day), {OUTCOME} AS outcome FROM {duckdb_orders(orders)}"
    duckdb_run(f"COPY ({rows}) TO '{output}'")


def duckdb_join(orders: str, quotes: str) -> None:
    def dated(path: str, money: list[str]) -> str:
        # The sessions never cross midnight in UTC, so its days serve.
        source = duckdb_csv(path, money, "TIMESTAMP")
        return f"(SELECT *, CAST(timestamp AS DATE) AS day FROM {source})"

    joined = f"""SELECT o.*, bid AS nbb, ask AS nbo
        FROM {dated(orders, ["price"])} o ASOF LEFT JOIN {dated(quotes, ["bid", "ask"])} q
        ON o.symbol = q.symbol AND o.day = q.day AND o.timestamp >= q.timestamp"""
    duckdb_run(f"SELECT {OUTCOME} AS outcome, count(*) FROM ({joined}) GROUP BY 1")


def polars_job(orders: str, output: str | None = None) -> None:
    import polars as pl

    # Whole half-cents keep half a quote exact, and are Polars' fastest exact form.
    price, nbb, nbo = ((pl.col(n) * 200).round().cast(pl.Int64) for n in PRICES)
    # ISO times sort as text, so none is parsed.
    time = pl.col("timestamp")
    is_miax, is_buy = pl.col("exchange") == "MIAX", pl.col("side") == "buy"
    is_market = pl.col("type") == "market"
    floor = pl.when(is_miax & (time < "2019-05-24")).then(0).otherwise(50)
    buy_band = pl.min_horizontal(500, pl.max_horizontal(nbo // 2, floor))
    is_low_sell = ~is_market & ~is_buy & (price <= nbb - pl.min_horizontal(500, nbb // 2))
    is_contradicted = ~is_miax | ((time >= "2019-05-24") & (time < "2019-10"))
    rejects = (
        (is_market & (nbo - nbb >= 1000))
        | (~is_market & is_buy & (price >= nbo + buy_band))
        | (is_low_sell & (nbb > 50))
    )
    has_no_bid = is_market & ~is_buy & (nbb == 0)
    outcome = (
        pl.when(rejects)
        .then(pl.lit("reject"))
        .when(is_low_sell & is_contradicted & (nbb == 50))
        .then(pl.lit("ambiguous"))
        .when(has_no_bid & (nbo > 20))
        .then(pl.lit("cancel"))
        .when(has_no_bid)
        .then(pl.lit("convert"))
        .otherwise(pl.lit("accept"))
    )
    schema = {name: pl.Float64 if name in PRICES else pl.String for name in COLUMNS}
    rows = pl.scan_csv(orders, schema=schema, quote_char=None).with_columns(outcome=outcome)
    if output:
        rows.sink_csv(output, quote_style="never")
    else:
        counts = rows.group_by("outcome").len().collect(engine="streaming")
        print(json.dumps(dict(counts.iter_rows())))


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
