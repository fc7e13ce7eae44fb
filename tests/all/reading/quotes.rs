//! `--quotes` and `--reference`.

use fastrand::Rng;

use crate::support::{Folder, Run, assert_has, dollars, run};

const ORDER: &str = "timestamp,exchange,symbol,side,price\n2019-11-15T10:00:00-05:00,MIAX,XYZ 12/20/2019 55.00 C,buy,1.20\n";

fn join(quotes: &str, flags: &str) -> Run {
    Folder::with("o.csv", ORDER)
        .write("q.csv", quotes)
        .run(&format!("replay o.csv --quotes q.csv {flags}"))
}

#[test]
fn the_example_blotter_gets_its_quotes_and_size_limit() {
    let run = run("replay examples/blotter.csv --quotes examples/quotes.csv --reference examples/reference.csv").exits(0);
    assert_eq!(
        run.column("outcome"),
        ["reject", "reject", "skipped", "cancel"]
    );
    assert_eq!(
        run.column("cites"),
        ["519(a)(3)", "519(b)", "", "519(a)(1)(ii)"]
    );
    assert_eq!(run.column("quote_offer"), ["0.10", "0.20", "", "0.15"]);
}

#[test]
fn vendors_spell_one_series_and_one_time_in_many_ways() {
    for quotes in [
        "ticker,ask_price,bid_price,sip_timestamp\nO:XYZ191220C00055000,0.80,0.75,1573829999000000000",
        "symbol,expiration,strike,right,timestamp,bid,ask\nXYZ,2019-12-20,55.000,CALL,2019-11-15T09:59:59.000,0.75,0.80",
        "underlying_symbol,quote_datetime,root,expiration,strike,option_type,bid,ask\n^X,2019-11-15 09:59:59,XYZ,2019-12-20,55,C,0.75,0.80",
        "ts_recv,side,price,bid_px_00,ask_px_00,symbol\n1573829999000000000,N,1,750000000,800000000,XYZ   191220C00055000",
    ] {
        let run = join(quotes, "").exits(0);
        assert_eq!(
            [run.column("outcome"), run.column("quote_bid")],
            [["reject"], ["0.75"]],
            "{quotes}"
        );
    }
}

#[test]
fn a_later_quote_another_days_or_another_series_is_never_used() {
    let quotes = "symbol,timestamp,bid,ask
XYZ191220C00055000,2019-11-15 10:00:00.000001,1,2
XYZ191220C00055000,2019-11-14 15:59:00,1,2
XYZ191220P00055000,2019-11-15 09:59:00,1,2
XYZ1191220C00055000,2019-11-15 09:59:00,1,2
";
    assert_eq!(join(quotes, "").column("outcome"), ["undetermined"]);
}

#[test]
fn a_stale_quote_is_not_used() {
    let quotes = "symbol,timestamp,bid,ask\nXYZ191220C00055000,2019-11-15 09:59:55,0.75,0.80\n";
    assert_eq!(
        join(quotes, "--max-quote-age 5s").column("outcome"),
        ["reject"]
    );
    assert_eq!(
        join(quotes, "--max-quote-age 4999ms").column("outcome"),
        ["undetermined"]
    );
}

#[test]
fn daily_quotes_match_by_day_with_a_warning() {
    let run = join(
        "option_symbol,date,bid,ask\nXYZ191220C00055000,11/15/2019,0.75,0.80\n",
        "",
    );
    assert_eq!(run.column("outcome"), ["reject"]);
    assert_has(&run.err, &["Warnings", "not the market"]);
}

#[test]
fn the_join_agrees_with_searching_every_quote() {
    let mut random = Rng::with_seed(4);
    let mut event = || (random.u8(1..4), random.u8(13..16), random.u32(0..3600));
    let text = |(strike, day, second): (u8, u8, u32)| {
        format!(
            "XYZ191220C0000{strike}000,2019-11-{day} 10:{:02}:{:02}",
            second / 60,
            second % 60
        )
    };
    let orders: Vec<_> = (0..400).map(|_| event()).collect();
    let quotes: Vec<_> = (1..600).map(|cents| (event(), cents)).collect();
    let order_rows: String = orders
        .iter()
        .map(|order| format!("{},buy,1\n", text(*order)))
        .collect();
    let quote_rows: String = quotes
        .iter()
        .map(|(at, cents)| format!("{},0,{}\n", text(*at), dollars(*cents)))
        .collect();
    let folder = Folder::with("q.csv", format!("symbol,timestamp,bid,ask\n{quote_rows}"));
    let run = folder.pipe(
        "replay - --exchange MIAX --quotes q.csv",
        format!("symbol,timestamp,side,price\n{order_rows}").as_bytes(),
    );
    let latest = |order: &(u8, u8, u32)| {
        let earlier = quotes
            .iter()
            .filter(|(at, _)| (at.0, at.1) == (order.0, order.1) && at.2 <= order.2);
        earlier
            .max_by_key(|(at, _)| at.2)
            .map(|(_, cents)| dollars(*cents))
            .unwrap_or_default()
    };
    assert_eq!(
        run.column("quote_offer"),
        orders.iter().map(latest).collect::<Vec<_>>()
    );
}

#[test]
fn reference_facts_apply_by_class_and_between_their_dates() {
    let order =
        |date: &str, class: &str| format!("{date},MIAX,{class}201218C00055000,buy,market,1,9\n");
    let orders = [
        order("2020-01-01", "XYZ"),
        order("2020-01-02", "XYZ"),
        order("2020-01-31", "XYZ"),
        order("2020-02-01", "XYZ"),
        order("2020-01-15", "ABC"),
    ];
    let folder = Folder::with(
        "o.csv",
        format!(
            "date,exchange,symbol,side,type,nbb,nbo\n{}",
            orders.concat()
        ),
    );
    for reference in [
        "class,from,to,extended_width\nXYZ,2020-01-02,2020-01-31,true\n",
        "class,fact,value,from,to\nxyz,extended_width,yes,2020-01-02,2020-01-31\n",
    ] {
        let run = folder
            .write("r.csv", reference)
            .run("replay o.csv --reference r.csv");
        assert_eq!(
            run.column("outcome"),
            ["reject", "accept", "accept", "reject", "reject"]
        );
    }
    folder.write("r.csv", "class,extended_width,Remarks\nXZY,true,a slip\n");
    assert_has(
        &folder.run("replay o.csv --reference r.csv").exits(0).err,
        &["No order took a fact from r.csv"],
    );
    folder.write(
        "r.csv",
        "class,from,to,extended_width\nXYZ,2020-01-02,,maybe\n",
    );
    folder
        .run("replay o.csv --reference r.csv")
        .refuses(&["r.csv", "`maybe`"]);
}
