//! The ledger, from outside the reader: orders are planted in damaged and joined files, and none may vanish.

use fastrand::Rng;
use serde_json::Value;

use crate::support::{Folder, dollars, items, seeds};

const NAMES: [&str; 7] = ["id", "date", "exchange", "symbol", "side", "price", "nbo"];

struct Planted {
    id: String,
    cents: u32,
    is_damaged: bool,
}

impl Planted {
    fn cells(&self) -> [String; 7] {
        [
            &self.id,
            "2024-03-15",
            "MIAX",
            "XYZ240419C00050000",
            "buy",
            &dollars(self.cents),
            "1.10",
        ]
        .map(str::to_owned)
    }

    fn outcome(&self) -> &'static str {
        if self.cents >= 165 {
            "reject"
        } else {
            "accept"
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Csv,
    JsonLines,
    Fix,
}

fn row(format: Format, order: &Planted, columns: &[usize]) -> String {
    let cells = order.cells();
    match format {
        Format::Csv => columns
            .iter()
            .map(|column| cells[*column].as_str())
            .collect::<Vec<_>>()
            .join(","),
        Format::JsonLines => {
            let pairs = columns.iter().map(|column| {
                (
                    NAMES[*column].to_owned(),
                    Value::from(cells[*column].as_str()),
                )
            });
            Value::Object(pairs.collect()).to_string()
        }
        Format::Fix => format!(
            "8=FIX.4.2|35=D|11={}|56=MIAX|60=20240315-14:05:00|55=XYZ|201=1|202=50|541=20240419|54=1|40=2|44={}|10=000|",
            cells[0], cells[5]
        ),
    }
}

fn damaged(random: &mut Rng, text: &str) -> String {
    let at = random.usize(1..text.len());
    match random.u8(..5) {
        0 => text[..at].to_owned(),
        1 => text[at..].to_owned(),
        2 => format!("{}\"{}", &text[..at], &text[at..]),
        3 => format!("{},{}", &text[..at], &text[at..]),
        _ => text.replace([',', '|'], ";"),
    }
}

fn plant(random: &mut Rng, format: Format) -> (Vec<String>, Vec<Planted>) {
    let mut columns: Vec<usize> = (0..NAMES.len()).collect();
    let header = |columns: &[usize]| {
        columns
            .iter()
            .map(|column| NAMES[*column])
            .collect::<Vec<_>>()
            .join(",")
    };
    let (mut lines, mut planted) = (Vec::new(), Vec::<Planted>::new());
    if format == Format::Csv {
        lines.extend(
            ["Daily orders".to_owned(), String::new()]
                .into_iter()
                .take(random.usize(..3)),
        );
        lines.push(header(&columns));
    }
    for number in 0..random.usize(8..40) {
        match random.u8(..24) {
            0 => lines.push(String::new()),
            1 if number > 0 => lines.push("Page two of the report".to_owned()),
            2 if number > 0 => lines.push("Total,,,,,12.00,".to_owned()),
            3 | 4 if format == Format::Csv => {
                if random.bool() {
                    random.shuffle(&mut columns);
                }
                lines.extend(
                    ["".to_owned(), "More orders".to_owned()]
                        .into_iter()
                        .take(random.usize(..3)),
                );
                lines.push(format!(
                    "{}{}",
                    ["", "\u{feff}"][random.usize(..2)],
                    header(&columns)
                ));
            }
            _ => {}
        }
        let is_damaged = number > 2 && random.u8(..10) == 0;
        let order = Planted {
            id: format!("id{number}x"),
            cents: random.u32(150..180),
            is_damaged,
        };
        let text = row(format, &order, &columns);
        lines.push(if is_damaged {
            damaged(random, &text)
        } else {
            text
        });
        planted.push(order);
    }
    (lines, planted)
}

fn counted(ledger: &Value, subject: &str, is_wanted: impl Fn(&Value) -> bool) -> u64 {
    let entries = items(ledger)
        .iter()
        .filter(|entry| entry["subject"] == subject && is_wanted(entry));
    entries.map(|entry| entry["count"].as_u64().unwrap()).sum()
}

#[test]
fn each_planted_order_comes_out_rightly_or_is_reported() {
    let (folder, mut finished) = (Folder::new(), 0);
    for seed in seeds(5) {
        let mut random = Rng::with_seed(seed);
        let format = [Format::Csv, Format::Csv, Format::JsonLines, Format::Fix][random.usize(..4)];
        let (lines, planted) = plant(&mut random, format);
        let ending = ["\n", "\r\n"][random.usize(..2)];
        let text = lines.join(ending) + ["", ending][random.usize(..2)];
        let run = folder
            .write("orders", &text)
            .run("replay orders --set nbo=1.10 -o rows.jsonl --summary --format json");
        let context = format!("seed {seed}\n{text}\n{}{}", run.out, run.err);
        if run.status == Some(2) {
            assert!(run.err.starts_with("error: orders"), "{context}");
            continue;
        }
        finished += 1;
        let (summary, written) = (run.json(), folder.read("rows.jsonl"));
        let rows: Vec<Value> = written
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        let ledger = &summary["files"][0]["ledger"];
        let context = format!("{context}\n{written}");
        // A damaged order may be past knowing, but its line must be counted.
        if format == Format::Csv {
            assert_eq!(
                counted(ledger, "line", |_| true),
                lines.len() as u64,
                "{context}"
            );
        }
        if format != Format::Csv {
            let filled = lines.iter().filter(|line| !line.trim().is_empty()).count() as u64;
            let units = ["line", "record", "message"]
                .map(|subject| counted(ledger, subject, |entry| entry["passed_over"] != "blank"));
            assert!(units.iter().sum::<u64>() >= filled, "{context}");
        }
        assert_eq!(summary["rows"], rows.len(), "{context}");
        for order in planted.iter().filter(|order| !order.is_damaged) {
            let own = rows
                .iter()
                .find(|row| row["id"] == order.id || row["order_id"] == order.id);
            assert_eq!(
                own.map(|row| row["outcome"].as_str().unwrap()),
                Some(order.outcome()),
                "{} {context}",
                order.id
            );
        }
    }
    assert!(finished * 10 >= seeds(5).end * 9, "{finished}");
}

#[test]
fn every_column_of_every_file_is_accounted_for() {
    let line = "replay examples/blotter.csv --quotes examples/quotes.csv --reference examples/reference.csv --summary --format json";
    let (folder, names) = (Folder::new(), ["blotter", "quotes", "reference"]);
    let summary = folder.run(line).json();
    for (file, name) in items(&summary["files"]).iter().zip(names) {
        let text = folder.read(&format!("examples/{name}.csv"));
        let columns = text
            .lines()
            .map(|line| line.split(',').count())
            .take(3)
            .max()
            .unwrap();
        assert_eq!(
            counted(&file["ledger"], "line", |_| true),
            text.lines().count() as u64,
            "{name}"
        );
        assert_eq!(
            counted(&file["ledger"], "column", |_| true),
            columns as u64,
            "{name}"
        );
    }
}
