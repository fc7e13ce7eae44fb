"""Seeded, made-up orders on and beside the rules' boundaries, with missing and unusable values."""

import csv
import random
import re
import struct
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

NEW_YORK = ZoneInfo("America/New_York")
DAYS = [
    "2012-12-07", "2014-05-22", "2017-02-06", "2019-02-11", "2019-03-10", "2019-05-24",
    "2019-08-19", "2019-10-01", "2019-11-03", "2022-07-07", "2022-10-27",
]  # fmt: skip
CLOCKS = [1, 5400, 9000, 34199, 34200, 58499, 58500, 86399] + [45000] * 16
QUOTES = [0, 0, 1, 5, 10, 11, 24, 25, 25, 26, 48, 49, 50, 51, 80, 499, 500, 501, 1200]
WORDS = {
    "phase": ["pre_open", "opening", "open", "Halted", "closed"],
    "event": ["receipt", "reevaluation"],
    "participant": ["eem", "market_maker", "MM"],
    "tif": ["day", "gtc", "ioc", "fok", "Fill or Kill", "opg", "aoc"],
    "luld": ["normal", "limit", "straddle"],
    "same_side_timer": ["none", "refresh_pause", "route-timer"],
    "max_size": ["off", "99", "100", "101"],
}
BOOLEANS = [
    "iso", "extended_width", "singly_listed", "appointed", "facilitation", "ssp_triggered",
    "off_increment", "fillable",
]  # fmt: skip
ZONES = {
    "GMT": 0,
    "UTC": 0,
    "CST": -6,
    "CDT": -5,
    "pst": -8,
    "CEST": 2,
    "GMT+02:00": 2,
    "-0330": -3.5,
}
STATUSES = [
    "Filled", "new", "REJECTED", "rejected", "rejected", "Cancelled", "Unsolicited cancel",
    "Pending", "",
    "Rejected: price too high", "Rejected by MIAX", "Fill-Rejected", "Cancelled - by user", "odd",
]  # fmt: skip
REASONS = [
    "Price too aggressive", "MaxOrderSize exceeded", "Duplicate order", "zero_bid", "Invalid TIF",
    "market width", "Halted", "LULD limit state", "who knows", "Order monitor; tick size", "n/a",
]  # fmt: skip
PRICES = ["price", "nbb", "nbo", "exchange_bid", "exchange_offer"]


def in_single_precision(price, form):
    """Whole cents, as a program prints them that held them in single precision."""
    if not re.fullmatch(r"\d{1,3}\.\d\d", str(price)):
        return price
    return format(struct.unpack("f", struct.pack("f", float(price)))[0], form)


def order(rng):
    bid = rng.choice(QUOTES) if rng.random() < 0.8 else rng.randrange(3000)
    offer = max(0, bid + rng.choice([-1, 0, 1, 5, 10, 11, 499, 500, 501]))
    side = rng.choice(["buy", "sell"])
    quote, sign = (offer, 1) if side == "buy" else (bid, -1)
    price = quote + sign * rng.choice([0, 25, 250, quote // 2]) + rng.choice([-1, 0, 0, 1])
    if price <= 0 and rng.random() < 0.95:
        price = 1
    cents = [price, bid, offer, max(0, bid - rng.choice([0, 1, 5])), offer + rng.choice([0, 1, 5])]
    day = datetime.fromisoformat(rng.choice(DAYS)) + timedelta(days=rng.choice([-1, 0, 0, 1, 40]))
    local = day + timedelta(seconds=rng.choice(CLOCKS))
    row = {
        "timestamp": local.replace(tzinfo=NEW_YORK).isoformat(),
        "naive": local.isoformat(sep=" "),
        "date": day.date().isoformat(),
        "exchange": rng.choice(["MIAX", "MIAX", "MIAX", "xmio", "PEARL", "MIAX Pearl"]),
        "side": rng.choice([side, side.upper(), side[0]]),
        "type": rng.choice(["limit"] * 5 + ["market"] * 3 + ["equote", "quote", "MKT", ""]),
        "quantity": rng.choice(["1", "100", "100", "101", "-101"] * 30 + ["0", "1.5"]),
    }
    row |= {name: f"{value / 100:.2f}" for name, value in zip(PRICES, cents, strict=True)}
    for name in ["exchange_bid", "exchange_offer"]:
        row[name] = row[name] if rng.random() < 0.3 else ""
    row |= {
        name: rng.choice(values) if rng.random() < 0.2 else "" for name, values in WORDS.items()
    }
    row |= {name: rng.choice(["true", "false"]) if rng.random() < 0.2 else "" for name in BOOLEANS}
    root, right, strike = rng.choice(["XYZ", "ABC"]), rng.choice("CP"), rng.choice([125, 500, 5000])
    row["symbol"] = f"{root}{rng.choice(['', '   '])}241220{right}{strike:08}"
    row |= {"class": root, "expiration": "2024-12-20", "strike": f"{strike / 1000}"}
    for name in row:
        if rng.random() < 0.015:
            row[name] = ""
    row |= awkward(rng, row, local.replace(tzinfo=NEW_YORK))
    row["right"] = rng.choice([right, {"C": "Call", "P": "put"}[right]])
    for name in ["strike", "right"]:
        row[f"some_{name}"] = row[name] if rng.random() < 0.7 else ""
    if rng.random() < 0.01:
        row[rng.choice(["exchange", "side", "tif", "max_size"])] = "nonsense"
    return row


def awkward(rng, row, moment):
    """The same order as other systems write it."""
    utc, cents = moment.astimezone(UTC), row["price"].replace(".", "")
    zoned = [
        f"{(utc + timedelta(hours=hours)):%Y-%m-%d %H:%M:%S} {name}"
        for name, hours in ZONES.items()
    ]
    others = [
        f"{moment:%Y-%m-%d %I:%M:%S %p}", f"{moment:%Y-%m-%d %I:%M %p} ET",
        f"{moment:%Y/%m/%d %H:%M}",
        f"{moment:%Y-%m-%dT%H:%M:%S.250%z}", f"{utc:%Y-%m-%dt%H:%M:%Sz}", f"{moment:%Y-%m-%d}",
        f"{int(utc.timestamp()) * 1000}", f"{moment:%Y-%m-%d} 13:00 PM", "N/A", "soon",
        f"{moment:%Y%m%d}", f"{moment:%Y%m%d-%H:%M:%S}.123", f"{int(utc.timestamp())}.5",
        f"{moment:%Y-%m-%d %H:%M} XYZ", "2019-02-30 10:00", f"{moment:%Y-%m-%d} 24:00",
        f"{moment:%Y%m%d-%H%M%S}", f"{moment:%Y-%m-%dT%H%M%S}",
    ]  # fmt: skip
    clocks = [f"{moment:%H:%M:%S}", f"{moment:%I:%M %p}", f"{moment:%H:%M:%S%z}", "", "noon"]
    compact = ["%H%M%S", "%H%M%S.250", "%H%M%S%z", "T%H:%M:%S", "%H:%M:%S:250", "%H:%M:%S,25"]
    hard = ["$1.90", "1,000", "1_0", "0x10", "MKT", "(1.00)", "1e1", "inf", "0.123456785", "NaN"]
    symbols = ["XYZ", "/ESZ4", "XYZ 12/20/2024 5.00 P", ".XYZ241220P5", "XYZ Dec 5/10 vertical", ""]

    def rarely(usual, values):
        return rng.choice(values) if rng.random() < 0.1 else usual

    return {
        "utc": f"{utc:%Y-%m-%d %H:%M:%S}",
        "worded": rng.choice(zoned + others),
        "clock": rng.choice(clocks),
        "compact": moment.strftime(rarely(rng.choice(compact), ["%H%M%S0", "%H:%M:%S:2500"])),
        "time": f"{moment:%H:%M:%S}",
        "midnight": moment.replace(hour=0, minute=0, second=0).isoformat(),
        "endless": rarely(row["naive"], ["infinity"]),
        "cents": cents,
        "huge": rarely(row["nbo"], ["999999999", "9999999999.99", "1e30", "-1", "1000000"]),
        "single": in_single_precision(row["price"], rng.choice([".6f", ".7f", ".8f", ".17g"])),
        "widened": in_single_precision(row["nbo"], ".17g"),
        "hard_price": rarely(row["price"], hard),
        "hard_time": rarely(row["timestamp"], [f"{moment:%m/%d/%Y %H:%M}", f"{moment:%Y%m%d}"]),
        "mixed": rarely(row["symbol"], symbols),
        "asset": rarely("OPT", ["STK", "Future", "multi-leg", "", "single option"]),
        "status": rng.choice(STATUSES),
        "reason": rng.choice(REASONS) if rng.random() < 0.6 else "",
        "filled": rng.choice(["0", "0", "", "3"]),
    }


def write(path, count):
    rng = random.Random(7)
    rows = [{"order_id": number} | order(rng) for number in range(count)]
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
