//! The same orders, saved in the ways that people and programs save them.

use std::io::Write;

use crate::support::{Folder, Run, assert_has};

/// A buy on the boundary, then a cent inside it.
const PLAIN: &str = "date,exchange,side,price,nbo,note\n2019-11-15,MIAX,buy,1.20,0.80,café\n2019-11-15,MIAX,buy,1.19,0.80,x\n";

fn replay(content: impl AsRef<[u8]>, flags: &str) -> Run {
    Folder::with("orders", content).run(&format!("replay orders {flags}"))
}

#[track_caller]
fn assert_read(content: impl AsRef<[u8]>) -> Run {
    let run = replay(content, "").exits(0);
    assert_eq!(run.column("outcome"), ["reject", "accept"], "{}", run.out);
    assert_eq!(run.column("ruleset"), ["SR-MIAX-2019-41"; 2]);
    run
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn delimited_text_in_any_encoding_and_layout() {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{PLAIN}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let texts = [
        format!("\u{feff}{PLAIN}"),
        format!("My orders\n\n{}", PLAIN.replace('\n', "\n\n")),
        PLAIN.replace(',', "\t"),
        PLAIN.replace(',', "|"),
        PLAIN.replace(',', ";").replace('.', ","),
        PLAIN.replace('\n', "\r\n"),
        PLAIN.replace('\n', "\r"),
        PLAIN.trim_end().to_owned(),
    ];
    let windows_1252 = PLAIN.chars().map(|letter| letter as u8).collect();
    let encoded: [Vec<u8>; 4] = [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        windows_1252,
        gzip(PLAIN),
    ];
    for content in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(assert_read(content).column("note")[0], "café");
    }
}

#[test]
fn json_lines_and_arrays_keep_their_digits() {
    let order = |price: &str| {
        format!(
            r#"{{"date":"2019-11-15","exchange":"MIAX","side":"buy","price":{price},"nbo":0.80}}"#
        )
    };
    assert_read(format!("{}\n{}\n", order("1.20"), order("\"1.19\"")));
    let run = assert_read(format!("[\n {},\n {}\n]", order("1.20"), order("1.19")));
    assert_eq!(run.column("price"), ["1.20", "1.19"]);
    let from_python = replay(order("NaN").replace("{", r#"{"note":"NaN","#), "").exits(0);
    assert_eq!(
        [from_python.column("note"), from_python.column("outcome")],
        [["NaN"], ["undetermined"]]
    );
}

fn workbook() -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 0, "My orders").unwrap();
    sheet
        .write_row(2, 0, ["Trade Date", "Venue", "B/S", "Limit Price", "Ask"])
        .unwrap();
    let day = rust_xlsxwriter::ExcelDateTime::from_ymd(2019, 11, 15).unwrap();
    let format = rust_xlsxwriter::Format::new().set_num_format("dd/mm/yyyy");
    for (row, price) in [(3, 1.199_999_999_999_999_7), (4, 1.19)] {
        sheet.write_with_format(row, 0, &day, &format).unwrap();
        sheet
            .write_row(row, 1, ["XMIO", "B"])
            .unwrap()
            .write_row(row, 3, [price, 0.8])
            .unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_with_a_title_dates_and_float_residue() {
    assert_read(workbook());
    assert_eq!(
        Folder::new()
            .pipe("replay -", &workbook())
            .column("outcome"),
        ["reject", "accept"]
    );
}

#[test]
fn a_fix_log_with_any_separator() {
    let order = |kind: &str, price: &str| {
        format!(
            "8=FIX.4.2|9=0|35={kind}|56=MIAX|60=20191115-15:00:00.000|55=XYZ|541=20191220|201=1|202=55|54=1|40=2|44={price}|38=5|10=000|"
        )
    };
    let log = format!(
        "10:00:00 OUT {}\n8=FIX.4.2|9=0|35=0|10=000|\n{}\n",
        order("D", "1.20"),
        order("G", "1.19")
    );
    for log in [
        log.clone(),
        log.replace('|', "\u{1}"),
        log.replace('|', "^A"),
        log.replace('\n', ""),
    ] {
        assert_eq!(
            replay(log, "--set nbo=0.80").exits(0).column("outcome"),
            ["reject", "accept"]
        );
    }
    let elsewhere = order("D", "9").replace("MIAX", "CBOE");
    assert_eq!(
        replay(
            order("D", "9") + &elsewhere,
            "--set nbo=0.80 --exchange MIAX"
        )
        .column("outcome"),
        ["reject", "error"]
    );
    assert_has(
        &replay(&elsewhere, "--exchange MIAX").exits(0).err,
        &["`CBOE`", "the exchange that was given applies to every row"],
    );
    let sweeps = [
        order("D", "9").replace("38=", "18=G f|38="),
        order("D", "9").replace("38=", "18=F|38="),
        order("AB", "9"),
    ];
    assert_eq!(
        replay(sweeps.join("\n"), "--set nbo=0.80").column("outcome"),
        ["accept", "reject", "skipped"]
    );
}

#[test]
fn a_cut_file_is_an_error_and_leaves_no_result() {
    let long: String = (0..40_000)
        .map(|n| format!("2019-11-15,MIAX,buy,1.{n},0.80,x\n"))
        .collect();
    for whole in [gzip(&format!("{PLAIN}{long}")), gzip(PLAIN), workbook()] {
        let folder = Folder::with("orders", &whole[..whole.len() - 9]);
        folder.run("replay orders -o r.csv").refuses(&["orders"]);
        assert!(!folder.path("r.csv").exists());
    }
}

#[test]
fn files_that_are_not_read_get_advice() {
    replay(b"PAR1\x15\x00\x15PAR1", "").refuses(&["Parquet", "rulebook sql"]);
    replay("", "").refuses(&["orders", "empty"]);
    replay(format!("{PLAIN}{}", "x".repeat(3 << 20)), "").refuses(&["1 MiB"]);
}

#[test]
fn prices_as_people_write_them() {
    for price in [
        "$1.20",
        "@1.20",
        "1.2000000000",
        "1.1999999999999997",
        " 1.2 ",
        "\"1,299.60\"",
    ] {
        assert_read(PLAIN.replace("1.20", price));
    }
    assert_read(PLAIN.replace("1.19", "1.19999"));
    assert_read(PLAIN.replace("0.80", ".8"));
}

#[test]
fn times_as_systems_write_them() {
    for time in [
        "2019-11-15T10:00:00-05:00",
        "2019-11-15T17:00:00+0200",
        "11/15/2019 10:00:00 EST",
        "11/15/19 10:00 AM",
        "15/11/2019 10:00",
        "20191115;100000",
        "15-Nov-2019",
        "20191115T100000.000001",
        "1573830000000000000",
        "43784",
        "43784.395833",
        "11/15/2019 0:00:00",
    ] {
        assert_read(PLAIN.replace("2019-11-15", &format!("\"{time}\"")));
    }
}

#[test]
fn the_order_of_day_and_month_is_settled_once_for_the_file() {
    let file = |second: &str| {
        format!(
            "date,exchange,side,price,nbo\n03/06/2019,MIAX,buy,0.2,0.1\n{second},MIAX,buy,0.2,0.1\n"
        )
    };
    let unsure = replay(file("04/06/2019"), "");
    assert_eq!(unsure.column("outcome"), ["reject", "reject"]);
    assert_has(&unsure.err, &["month first"]);
    assert_eq!(
        replay(file("25/06/2019"), "").column("outcome"),
        ["accept", "accept"]
    );
    assert_eq!(
        replay(file("04/06/2019"), "--date-format dmy").column("outcome"),
        ["accept", "accept"]
    );
}

#[test]
fn times_without_a_zone_are_new_yorks_and_a_wrong_zone_is_noticed() {
    let file = format!(
        "timestamp,exchange,side,price,nbo\n{}",
        "2019-11-15 19:00:00,MIAX,buy,9,1\n".repeat(30)
    );
    let run = replay(&file, "");
    assert_eq!(run.column("flags")[0], "outside-hours");
    assert_has(&run.err, &["--timezone"]);
    assert_eq!(
        replay(&file, "--timezone UTC").column("outcome")[0],
        "reject"
    );
    let chicago = replay(
        "Time (CT),exchange,side,price,nbo,Exec Inst\n2019-11-15 08:45:00,MIAX,buy,9,1,x\n",
        "",
    );
    assert_eq!(chicago.column("outcome"), ["reject"]);
    assert_has(&chicago.err, &["America/Chicago", "not read: `Exec Inst`"]);
}

#[test]
fn columns_are_named_in_the_summary_and_doubt_stops_the_run() {
    let file = "Trade Date,Venue,B/S,Px,Limit,Ask\n2019-11-15,MIAX,B,1.19,1.20,0.80\n";
    replay(file, "").refuses(&["`Px`", "`Limit`", "--column"]);
    let run = replay(file, "--column price=Limit").exits(0);
    assert_eq!(run.column("outcome"), ["reject"]);
    assert_has(&run.err, &["`Limit` as price", "`B/S` as side"]);
    replay(file.replace("B/S", "Way"), "--column price=Px").refuses(&["--column", "side"]);
}

#[test]
fn a_quantitys_sign_is_dropped() {
    let rows = ["-3", "+3", "(3)", "3-", "3.0"]
        .map(|quantity| format!("2020-01-02,MIAX,sell,1,1,{quantity}\n"));
    let run = replay(
        format!("date,exchange,side,price,nbb,qty\n{}", rows.concat()),
        "--set max_size=2",
    );
    assert_eq!(run.exits(0).column("cites"), ["519(b)"; 5]);
}
