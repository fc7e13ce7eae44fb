//! A run that goes wrong around the program: a full folder, a reader that leaves, a file that changes.

use std::fs;
use std::io::{self, Read, Write};
use std::process::Stdio;

use crate::support::{Folder, assert_has, finish};

const HEADER: &str = "date,exchange,side,price,nbo,status\n";
const ROW: &str = "2020-01-02,MIAX,buy,1.10,1.00,filled\n";

/// Its last order is the only one that is `last`.
fn orders(rows: usize, last: &str) -> Folder {
    Folder::with("o.csv", [HEADER, &ROW.repeat(rows), last].concat())
}

#[test]
#[cfg(unix)]
fn a_full_temporary_folder_is_an_error_on_any_number_of_threads() {
    let folder = orders(8_000, "");
    for threads in [1, 2] {
        let mut command = std::process::Command::new("sh");
        let line = format!(
            "trap '' XFSZ; ulimit -f 64; exec \"$0\" replay o.csv -o r.xlsx --threads {threads}"
        );
        command
            .args(["-c", &line, env!("CARGO_BIN_EXE_rulebook")])
            .current_dir(folder.path(""));
        command.stdin(Stdio::piped()).stderr(Stdio::piped());
        let run = finish(command, b"").exits(2);
        assert!(
            run.err
                .starts_with("error: cannot write a temporary file in "),
            "{}",
            run.err
        );
        assert_has(&run.err, &["file too large", "TMPDIR"]);
        assert!(!folder.path("r.xlsx").exists());
    }
}

#[test]
fn the_exit_status_outlives_the_reader_of_the_output() {
    let folder = orders(
        6_000,
        "2020-01-02,MIAX,buy,1.00,1.00,rejected: price too high\n",
    );
    folder.write(
        "bad.csv",
        [HEADER, &ROW.repeat(6_000), "2020-01-02,MIAX,buy,x,1,new\n"].concat(),
    );
    folder.write("d.yaml", "id: d\namends: SR-MIAX-2022-40\nclauses: [{ id: x, cite: 9, when: price > nbo + 50%, then: reject }]");
    for (line, status) in [
        ("reconcile o.csv --exit-code", 1),
        ("reconcile - --exit-code", 1),
        ("reconcile o.csv --exit-code --summary", 1),
        ("reconcile o.csv", 0),
        ("replay bad.csv", 1),
        ("impact bad.csv --to SR-MIAX-2019-26", 1),
        ("diff SR-MIAX-2019-26 --exit-code", 1),
        ("diff SR-MIAX-2019-26", 0),
        ("lint d.yaml", 1),
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(line);
        command.stdout(writer);
        let run = finish(command, folder.read("o.csv").as_bytes());
        assert_eq!((run.status, &*run.err), (Some(status), ""), "{line}");
    }
}

#[test]
fn endless_orders_stop_with_the_reader_of_their_results() {
    let mut child = Folder::new()
        .command("replay -")
        .current_dir(".")
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    input.write_all(HEADER.as_bytes()).unwrap();
    assert!((0..1_000_000).any(|_| input.write_all(ROW.as_bytes()).is_err()));
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn any_file_that_changes_during_a_run_is_an_error() {
    type Change = fn(&fs::File);
    let shrink: Change = |file| file.set_len(file.metadata().unwrap().len() - 3).unwrap();
    let grow: Change = |file| file.set_len(file.metadata().unwrap().len() + 1).unwrap();
    let overwrite: Change = |mut file| file.write_all(b"S").unwrap();
    for (name, change) in [
        ("o.csv", shrink),
        ("o.csv", grow),
        ("o.csv", overwrite),
        ("q.csv", shrink),
        ("a.csv", grow),
        ("f.csv", overwrite),
    ] {
        let order = |id| format!("XYZ200221C00005000,2020-01-02 10:00,MIAX,buy,1.10,{id}\n");
        let rows = String::from_iter((0..1_000).map(order));
        let folder = Folder::with(
            "o.csv",
            format!("symbol,timestamp,exchange,side,price,order_id\n{rows}"),
        );
        folder.write(
            "q.csv",
            "symbol,timestamp,bid,ask\nXYZ200221C00005000,2020-01-02 09:59,1,1.25\n",
        );
        folder.write("a.csv", "order_id,status\n1,filled\n");
        folder.write("f.csv", "symbol,max_size\nXYZ,100\n");
        let line = "reconcile o.csv --quotes q.csv --responses a.csv --reference f.csv --threads 1";
        let mut child = folder.command(line).spawn().unwrap();
        // The run has begun to write, and cannot end until its rows are read.
        child
            .stdout
            .as_mut()
            .unwrap()
            .read_exact(&mut [0; 10])
            .unwrap();
        change(
            &fs::File::options()
                .write(true)
                .open(folder.path(name))
                .unwrap(),
        );
        let output = child.wait_with_output().unwrap();
        let error = format!("error: {name}: the file changed during the run");
        assert_has(&String::from_utf8_lossy(&output.stderr), &[&error]);
        assert_eq!(output.status.code(), Some(2));
    }
}

#[test]
fn a_row_may_be_as_long_as_the_limit_and_no_longer() {
    let start = "2020-01-02,MIAX,buy,1.10,1.00,";
    for (quote, end) in [("", "\n"), ("\"", "\r\n"), ("", "")] {
        let run = |length: usize| {
            let cell = "x".repeat(length - start.len() - 2 * quote.len());
            orders(3, &[start, quote, &cell, quote, end].concat()).run("replay o.csv --summary")
        };
        run(1 << 20).exits(0);
        run((1 << 20) + 1).refuses(&["o.csv:5: the row is longer than the limit of 1 MiB"]);
    }
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, HEADER.trim().split(',')).unwrap();
    sheet.write_row(1, 0, vec!["x".repeat(32_000); 48]).unwrap();
    let folder = Folder::with("o.xlsx", book.save_to_buffer().unwrap());
    folder
        .run("replay o.xlsx")
        .refuses(&["o.xlsx:2: the row is longer"]);
}

#[test]
fn the_header_may_be_as_far_down_as_the_limit_and_no_further() {
    for delimiter in [",", ";"] {
        let run = |titles: usize| {
            let table = [HEADER, ROW].concat().replace(',', delimiter);
            Folder::with("o.csv", "A remark\n".repeat(titles) + &table).run("replay o.csv")
        };
        assert_eq!(run(200).exits(0).column("outcome"), ["accept"]);
        for titles in [201, 260] {
            run(titles).refuses(&["more rows above the header than the limit of 200"]);
        }
    }
}

#[test]
fn no_control_in_a_users_text_reaches_an_answer_or_an_error() {
    const CONTROLS: [char; 6] = [
        '\u{202e}', '\u{2066}', '\u{200f}', '\u{2028}', '\u{9b}', '\u{1b}',
    ];
    let odd = String::from_iter(CONTROLS);
    let folder = Folder::with(
        "o.csv",
        format!("date,exchange,side,price,a{odd}b\n2020-01-02,MIAX,b{odd}y,1,1\n"),
    );
    folder.write("d.yaml", "id: \"d\\u202ex\"\namends: SR-MIAX-2022-40\nclauses: [{ id: x, cite: 9, summary: \"a\\u202eb\", when: price > 1, then: reject }]");
    folder.write("key.yaml", "id: d\n\"a\\u202e\\eb\": 1");
    for line in [
        "replay o.csv --summary --full".to_owned(),
        "inspect o.csv".to_owned(),
        "inspect o.csv --format markdown".to_owned(),
        "check --ruleset d.yaml --side buy --price 2 --nbo 2 --full".to_owned(),
        "show d.yaml".to_owned(),
        "show key.yaml".to_owned(),
        format!("replay \"no{odd}file\""),
        format!("show \"no{odd}version\""),
        format!("timeline \"--no{odd}flag\""),
    ] {
        let run = folder.run(&line);
        let shown = run.out + &run.err;
        assert!(
            !shown.is_empty() && !shown.contains(CONTROLS),
            "{line:?}: {shown:?}"
        );
    }
    assert!(
        folder.run("replay o.csv").out.contains(&odd),
        "rows are data"
    );
}
