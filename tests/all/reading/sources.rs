//! A layout's templates, divisors and starred keys.

use crate::support::{Folder, Run, assert_has};

fn replay(orders: &str, columns: &str) -> Run {
    let folder = Folder::with("o.csv", orders);
    folder.write(
        "l.yaml",
        format!("format: 1\ncolumns:\n  side: {{ value: buy }}\n  {columns}\n"),
    );
    // What `inspect` writes must read the file in the same way.
    let layout = match folder
        .run("inspect o.csv --layout l.yaml -o again.yaml")
        .status
    {
        Some(2) => "l.yaml",
        _ => "again.yaml",
    };
    folder.run(&format!("replay o.csv --layout {layout} --exchange MIAX --date 2024-03-15 --set nbo=1.10 --result-columns outcome,reason,read_as"))
}

#[test]
fn a_template_joins_columns_and_names_one_that_is_empty() {
    let run = replay(
        "root,y,m,d,k,cp,px\nXYZ,2024,4,19,50,C,1.65\nXYZ,2024.0,4.0,19.0,50,C,1\nXYZ,2024,4,,50,C,1\nXYZ,,,,,,1\n",
        "price: px\n  class: root\n  strike: k\n  right: cp\n  expiration: { template: '{y}-{m}-{d}' }",
    );
    assert_eq!(
        run.column("outcome"),
        ["reject", "accept", "error", "skipped"]
    );
    assert_has(&run.column("reason")[2], &["expiration", "`d`", "empty"]);

    let run = replay(
        "root,exp,k,cp,px\nXYZ,4/19/2024,50,C,1.65\nXYZ,,,,1\nXYZ,4/19/2024,,C,1\n",
        "price: px\n  symbol: { template: '{root} {exp} {k} {cp}' }",
    );
    assert_eq!(run.column("outcome")[..2], ["reject", "skipped"]);
}

#[test]
fn a_templates_dates_settle_the_order_of_day_and_month() {
    let run = replay(
        "d,m,y,px\n3,4,2024,1\n15,4,2024,1\n",
        "price: px\n  date: { template: '{d}/{m}/{y}' }",
    );
    assert_has(&run.column("read_as")[0], &["2024-04-03"]);
}

#[test]
fn a_number_is_divided_by_columns_exactly_or_not_at_all() {
    let orders = "total,lots,size\n495,3,100\n-32.8,-2,10\n100,3,100\n1,0,100\n1,,100\n";
    let run = replay(orders, "price: { column: total, divide_by: [lots, size] }");
    assert_eq!(
        run.column("outcome"),
        ["reject", "accept", "error", "error", "error"]
    );
    let reasons = run.column("reason");
    assert_has(&reasons[2], &["`lots`", "no exact figure"]);
    assert_has(&reasons[3], &["`lots`", "zero"]);
    assert_has(&reasons[4], &["`lots`", "empty"]);

    let run = replay(
        "total,lots\n200,3\n",
        "price: { column: total, divide_by: [lots, 100], as: fill_price }",
    );
    assert_has(&run.column("read_as")[0], &["0.66666667"]);
    let run = replay(
        "total,lots\n3.30,2\n",
        "price: { column: total, divide_by: lots }",
    );
    assert_has(&run.column("read_as")[0], &["1.65"]);
}

#[test]
fn a_faulty_template_or_divisor_is_refused() {
    for (source, words) in [
        ("template: '{a'", "in braces"),
        ("template: a", "in braces"),
        ("template: '{a}.{c}'", "a column `c`"),
        ("template: '{a}', column: a", "needs one of"),
        ("column: a, divide_by: c", "a column `c`"),
        ("column: a, divide_by: [b, 0]", "power of ten"),
        ("column: a, divide_by: 0.01", "power of ten"),
    ] {
        replay("a,b\n1,2\n", &format!("price: {{ {source} }}")).refuses(&["l.yaml", words]);
    }
}

#[test]
fn a_star_in_the_key_is_every_key() {
    let quote = |right: char| format!(r#"{{"s":"XYZ240419{right}50","bid":1,"ask":1.1}}"#);
    let [call, put] = ['C', 'P'].map(quote);
    let chain = format!(
        r#"{{"status":"ok","callMap":{{"04.19":{{"50.0":[{call}]}}}},"putMap":{{"04.19":{{"50.0":{put}}}}}}}"#
    );
    let flat = format!("{{\n\"status\": \"ok\",\n\"a.1\": {call},\n\"b\": {put}\n}}");
    let folder = Folder::with(
        "o.csv",
        "date,symbol,side,price\n2024-03-15,XYZ240419C50,buy,1.65\n2024-03-15,XYZ240419P50,buy,1\n",
    );
    for (quotes, key, outcomes) in [
        (&chain, "*.*.*", ["reject", "accept"]),
        (&chain, "*Map.*.*", ["reject", "accept"]),
        (&chain, "callMap.*.*", ["reject", "undetermined"]),
        (&chain, "putMap.04.19.*", ["undetermined", "accept"]),
        (&flat, "*", ["reject", "accept"]),
    ] {
        let columns = "{ date: { value: 2024-03-15 }, symbol: s, nbb: bid, nbo: ask }";
        folder.write("q.json", quotes);
        folder.write(
            "l.yaml",
            format!("format: 1\nholds: quotes\nkey: '{key}'\ncolumns: {columns}\n"),
        );
        let run =
            folder.run("replay o.csv --exchange MIAX --quotes q.json --quote-layout l.yaml --full");
        assert_eq!(run.column("outcome"), outcomes, "{key}");
        assert_has(&run.err, &["status"]);
    }
}
