//! The parsers' entry points for `cargo fuzz`. Each must return on any bytes.

use std::io::{Cursor, sink};
use std::sync::LazyLock;

use crate::analysis::{Review, lint};
use crate::condition::Printer;
use crate::evaluate::Engine;
use crate::fact::{Amount, DateOrder, DecimalMark, Moment, Written};
use crate::fact::{Series, read_number};
use crate::filing::{Exhibit, Marked};
use crate::history::{Files, Origin, VersionId};
use crate::yaml::Source;
use crate::{Basis, ErrorKind, File, Layout, Rulebook, Rules};

const ORDERS: &[u8] = include_bytes!("../examples/orders.csv");

static ENGINE: LazyLock<Engine> =
    LazyLock::new(|| Engine::load(Files::built_in(), Default::default()).unwrap());
static RULEBOOK: LazyLock<Rulebook> = LazyLock::new(|| Rulebook::built_in().unwrap());

/// Gives `data` to the parser of that name.
pub fn fuzz(parser: &str, data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    match parser {
        "conditions" => condition(&text),
        "rulesets" => ruleset(&text),
        "cells" => cell(&text),
        "filings" => filing(data),
        "files" => drop(RULEBOOK.replay(Cursor::new(data.to_vec()), sink(), Basis::Text)),
        "layouts" => layout(data),
        "responses" => responses(data),
        other => panic!("there is no parser `{other}`"),
    }
}

/// A layout that loads reads a file, or says why not.
fn layout(yaml: &[u8]) {
    if let Ok(layout) = Layout::from_reader("fuzz", yaml) {
        let orders = File::from_reader("orders", ORDERS).layout(layout);
        drop(
            RULEBOOK
                .batch(orders)
                .threads(1)
                .replay(&Rules::OfEachRow(Basis::Text)),
        );
    }
}

fn responses(data: &[u8]) {
    let responses = File::from_reader("fuzz", Cursor::new(data.to_vec()));
    let batch = RULEBOOK
        .batch(File::from_reader("orders", ORDERS))
        .threads(1);
    drop(
        batch
            .responses(responses)
            .reconcile(&Rules::OfEachRow(Basis::Text)),
    );
}

/// A condition means the same when it is printed and read again.
fn condition(text: &str) {
    let history = &ENGINE.history;
    let scope = history.versions[VersionId::new(0)].scope(&history.schema);
    let Ok(condition) = scope.parse(text) else {
        return;
    };
    let printed = Printer::source(scope.schema).condition(&condition);
    if let Ok(again) = scope.parse(&printed) {
        assert_eq!(again.node(), condition.node(), "{printed}");
    }
}

/// A ruleset that loads is analysed, and the evaluator confirms the analysis.
fn ruleset(text: &str) {
    let mut files = Files::built_in();
    files.rulesets = vec![(
        Source::new("fuzz".to_owned(), text.to_owned()),
        Origin::Folder,
    )];
    let Ok(engine) = Engine::load(files, Default::default()) else {
        return;
    };
    if let Err(error) = lint(&engine, &[VersionId::new(0)]) {
        assert_eq!(error.kind(), ErrorKind::TooIntricate, "{error}");
    }
}

/// A filing that is read can be set beside a version, and its draft is valid YAML.
fn filing(data: &[u8]) {
    let Ok(exhibit) = Exhibit::read("fuzz", data) else {
        return;
    };
    let history = &ENGINE.history;
    let version = VersionId::new(1);
    let draft = Review::of(&ENGINE, &exhibit, Some(version)).draft(history, version);
    serde_yaml::from_str::<serde_yaml::Value>(&draft).unwrap();
    for pair in exhibit.paragraphs.windows(2) {
        let old = pair[0].text.amended();
        let new = pair[1].text.amended();
        let letters = |text: String| text.replace(' ', "");
        assert_eq!(
            letters(pair[1].text.against(&old).0.amended()),
            letters(new.clone())
        );
        assert_eq!(letters(Marked::redline(&old, &new).amended()), letters(new));
    }
}

/// Prices, dates and symbols.
fn cell(text: &str) {
    if let Ok(amount) = Amount::parse(text) {
        assert_eq!(Amount::parse(&amount.to_string()), Ok(amount));
    }
    if let Ok(moment) = Moment::parse(text) {
        drop(moment.to_string());
    }
    drop(Written::parse(text, DateOrder::DayFirst));
    drop([DecimalMark::Point, DecimalMark::Comma].map(|mark| read_number(text, mark)));
    _ = Series::parse(text).map(|series| series.key());
}
