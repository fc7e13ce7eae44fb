//! `replay`: rows in, rows out, and what happens when either goes wrong.

use std::io::Read;

use fastrand::Rng;
use serde_json::json;

use crate::support::{Folder, assert_has, dollars, run};

const HEADER: &str = "date,exchange,side,price,nbo,note\n";

fn orders(rows: &str) -> Folder {
    Folder::with("o.csv", format!("{HEADER}{rows}"))
}

#[test]
fn every_row_comes_out_with_its_decision() {
    let run = run("replay examples/orders.csv --full").exits(0);
    assert!(run.out.starts_with("order_id,timestamp,exchange,symbol,side,type,price,quantity,nbb,nbo,outcome,ruleset,cites,flags,reason\n"));
    let expected =
        "accept reject accept ambiguous accept ambiguous reject convert accept undetermined";
    assert_eq!(run.column("outcome").join(" "), expected);
    assert_eq!(run.column("cites")[6], "519(a)(2)(i)");
    assert_eq!(run.column("flags")[3], "conflict;basis-differs");
    assert_has(&run.err, &["10 rows", "2 reject", "sha256"]);
}

#[test]
fn an_unreadable_row_is_an_error_and_the_run_goes_on() {
    let rows = "2020-01-02,MIAX,buy,abc,1,\n2020-01-02,NYSE,buy,1,1,\n2001-01-02,MIAX,buy,1,1,\n\
                2020-01-02,MIAX,hold,1,1,\n2020-01-02,MIAX,buy,1,1,a,b\n2020-01-02,MIAX,buy,9,1,\n";
    let run = orders(rows).run("replay o.csv").exits(1);
    assert_eq!(
        run.column("outcome"),
        ["error", "error", "error", "error", "error", "reject"]
    );
    assert_has(&run.column("reason")[0], &["line 2", "`price`", "`abc`"]);
}

#[test]
fn what_is_no_single_option_order_is_skipped_and_counted() {
    let file = "Date,Action,Symbol,Description,Quantity,Price,Bid,Ask
01/02/2020,Buy to Open,XYZ 01/17/2020 50.00 C,CALL XYZ,1,$9.00,0.9,1
01/02/2020,Buy,XYZ,XYZ CORP,100,$50.00,,
01/02/2020,Cash Dividend,XYZ,XYZ CORP,,,,
01/02/2020,Buy,XYZ Vertical,,1,,,
";
    let folder = Folder::with("o.csv", file);
    assert_eq!(
        folder
            .run("replay o.csv --exchange MIAX")
            .exits(0)
            .column("outcome"),
        ["reject", "skipped", "skipped", "skipped"]
    );
    assert_eq!(
        folder
            .run("replay o.csv --exchange MIAX --summary --format json")
            .json()["outcomes"]["skipped"],
        3
    );
}

#[test]
fn flags_fill_only_what_a_row_lacks() {
    let folder = Folder::with("o.csv", "side,price,nbo,iso\nbuy,9,1,\nbuy,9,1,false\n");
    let run = folder.run("replay o.csv --exchange MIAX --date 2020-01-02 --set iso=true");
    assert_eq!(run.column("outcome"), ["accept", "reject"]);
    folder
        .run("replay o.csv --date 2020-01-02")
        .refuses(&["exchange", "--exchange"]);
}

#[test]
fn a_cell_that_a_spreadsheet_would_run_is_made_text() {
    let folder = orders(
        "2020-01-02,MIAX,buy,@2.02,2,=1+1\n2020-01-02,MIAX,buy,1,1,-3\n2020-01-02,MIAX,buy,1,1,@SUM(A1)\n",
    );
    let run = folder.run("replay o.csv");
    assert_eq!(run.column("note"), ["'=1+1", "-3", "'@SUM(A1)"]);
    assert_eq!(run.column("price")[0], "@2.02");
    assert_eq!(folder.run("replay o.csv --raw").column("note")[0], "=1+1");
}

#[test]
fn rows_are_written_as_json_lines_and_as_a_workbook() {
    use calamine::{Data, Reader};
    let folder = orders("2020-01-02,MIAX,buy,9.50,1,=1+1\n");
    folder.run("replay o.csv -o r.jsonl").exits(0);
    let row: serde_json::Value = serde_json::from_str(&folder.read("r.jsonl")).unwrap();
    assert_eq!(
        (&row["price"], &row["cites"]),
        (&json!("9.50"), &json!(["519(a)(3)"]))
    );

    folder.run("replay o.csv -o r.xlsx").exits(0);
    let mut workbook: calamine::Xlsx<_> = calamine::open_workbook(folder.path("r.xlsx")).unwrap();
    let sheets = workbook.worksheets();
    assert_eq!(
        sheets[0].1.get((1, 5)),
        Some(&Data::String("=1+1".to_owned()))
    );
    assert_eq!(
        sheets[0].1.get((1, 6)),
        Some(&Data::String("reject".to_owned()))
    );
    assert!(
        sheets[1]
            .1
            .cells()
            .any(|(_, _, cell)| cell.to_string().contains("sha256"))
    );
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = orders("2020-01-02,MIAX,buy,9,1,\n");
    folder
        .run("replay o.csv -o ./o.csv")
        .refuses(&["would overwrite an input"]);
    folder
        .run("diff examples/draft.yaml -o examples/draft.yaml")
        .refuses(&["would overwrite an input"]);
    assert!(folder.read("o.csv").ends_with("9,1,\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    run("replay examples/orders.csv -o /dev/full").refuses(&["/dev/full", "space"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = orders(&"2020-01-02,MIAX,buy,9,1,\n".repeat(50_000));
    let mut child = folder.command("replay o.csv").spawn().unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn an_interrupted_run_leaves_no_result() {
    use std::io::Write;
    let folder = Folder::new();
    let mut child = folder.command("replay - -o r.csv").spawn().unwrap();
    let rows = format!("{HEADER}{}", "2020-01-02,MIAX,buy,9,1,\n".repeat(200_000));
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(rows.as_bytes())
        .unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(!folder.path("r.csv").exists());
}

/// The file spans several chunks, and the first row's length moves every boundary.
#[test]
fn threads_and_chunk_boundaries_change_no_byte() {
    let mut random = Rng::with_seed(5);
    let notes = [
        "",
        "plain",
        "\"a,b\"",
        "\"line\nbreak\"",
        "\"say \"\"hi\"\"\r\nagain\"",
        "5\" disk",
        "é",
    ];
    let mut row = || {
        let price = if random.u8(..) == 0 {
            "bad".to_owned()
        } else {
            dollars(random.u32(1..300))
        };
        let note = notes[random.usize(..notes.len())];
        let long = "x\n".repeat(random.usize(..60));
        format!(
            "2019-{:02}-03,MIAX,buy,{price},1.00,{note},\"{long}\"\n",
            random.u8(1..13)
        )
    };
    let rows: String = (0..15_000).map(|_| row()).collect();
    let mut outputs = Vec::new();
    for (threads, padding) in [(1, 0), (2, 1), (3, 37), (8, 1001)] {
        let first = format!("2020-01-02,MIAX,buy,1,1,{},\n", "x".repeat(padding));
        let file = format!("date,exchange,side,price,nbo,note,more\n{first}{rows}");
        let run = Folder::new()
            .pipe(&format!("replay - --threads {threads}"), file.as_bytes())
            .exits(1);
        let written = csv::Reader::from_reader(file.as_bytes())
            .into_records()
            .map(|r| r.unwrap()[5].to_owned());
        assert!(run.column("note") == written.collect::<Vec<_>>());
        let summary = run.err.split("Options").next().unwrap().to_owned();
        outputs.push((run.out.splitn(3, '\n').last().unwrap().to_owned(), summary));
    }
    assert!(outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn a_run_that_is_killed_leaves_the_folder_as_it_was() {
    let folder = Folder::with("out.csv", "earlier");
    let mut command = folder.command("replay - --exchange MIAX --date 2020-01-02 -o out.csv");
    let mut run = command.stdin(std::process::Stdio::piped()).spawn().unwrap();
    let (mut orders, rows) = (run.stdin.take().unwrap(), "buy,1.00,1.05\n".repeat(150_000));
    std::io::Write::write_all(&mut orders, format!("side,price,nbo\n{rows}").as_bytes()).unwrap();
    run.kill().unwrap();
    run.wait().unwrap();
    let names = std::fs::read_dir(folder.path(""))
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    assert!(
        names
            .into_iter()
            .all(|name| !name.to_string_lossy().starts_with('.'))
    );
    assert_eq!(folder.read("out.csv"), "earlier");
}
