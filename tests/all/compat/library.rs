//! A program written against the library of 0.1.0. Most of the test is that it compiles.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Cursor};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;

use rulebook::{
    Basis, Decimal, Decision, Error, Flag, NaiveDate, Order, OrderBuilder, Outcome, Report,
    Rulebook, Version,
};
use schemars::JsonSchema;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::Release;

fn shared<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

#[test]
fn types_keep_their_traits() {
    fn owned<T: 'static>() {}
    fn copied<T: Copy>() {}
    fn shown<T: Display>() {}
    fn error<T: std::error::Error + Eq + From<io::Error> + 'static>() {}
    shared::<(
        Rulebook,
        Version,
        Order,
        OrderBuilder,
        Report,
        Error,
        Decision<'_>,
    )>();
    owned::<(Rulebook, Version, Order, OrderBuilder, Report)>();
    copied::<Decision<'_>>();
    shown::<Report>();
    error::<Error>();
    let _: fn(Decimal, NaiveDate) -> (rust_decimal::Decimal, chrono::NaiveDate) = |a, b| (a, b);
}

/// The enums are `non_exhaustive`, so each variant is named instead of matched.
fn assert_named<T>(name: fn(T) -> &'static str, variants: &[T], names: &str)
where
    T: Copy + Debug + Display + Ord + Hash + Serialize + DeserializeOwned + JsonSchema,
{
    assert!(variants.is_sorted());
    assert_eq!(
        variants
            .iter()
            .map(|variant| name(*variant))
            .collect::<Vec<_>>()
            .join(" "),
        names
    );
    for &variant in variants {
        assert_eq!(variant.to_string(), name(variant));
        assert_eq!(serde_json::to_value(variant).unwrap(), name(variant));
        assert_eq!(
            serde_json::from_value::<T>(name(variant).into()).unwrap(),
            variant
        );
    }
}

#[test]
fn variants_keep_their_names_and_their_order() {
    use {Flag::*, Outcome::*};
    shared::<(Outcome, Flag, Basis)>();
    assert_named(
        Outcome::name,
        &[Accept, Convert, Cancel, Ambiguous, Reject, Undetermined],
        "accept convert cancel ambiguous reject undetermined",
    );
    assert_named(
        Flag::name,
        &[
            Conflict,
            Gap,
            BasisDiffers,
            DateUncertain,
            Reconstructed,
            NotCovered,
            CrossedMarket,
            OutsideHours,
        ],
        "conflict gap basis-differs date-uncertain reconstructed not-covered crossed-market outside-hours",
    );
    assert_named(Basis::name, &[Basis::Text, Basis::System], "text system");
    assert_eq!(Basis::default(), Basis::Text);
}

fn old() -> Result<Rulebook, Error> {
    Rulebook::with_rulesets::<PathBuf>([Release::first().0.join("rulesets/every-key")])
}

#[test]
fn a_program_decides_orders() -> Result<(), Error> {
    let rulebook = old()?;
    let builder: OrderBuilder = rulebook
        .order()
        .set("side", "buy")
        .amount("price", Decimal::TEN);
    let (unquoted, order): (Order, Order) =
        (builder.clone().build()?, builder.set("nbo", "4").build()?);
    let day = NaiveDate::from_ymd_opt(2020, 7, 1).unwrap();
    let version: Version = rulebook.as_of("XOLD", day, Basis::Text)?;
    let names: [&str; 2] = [version.name(), version.exchange()];
    assert_eq!(names, ["OLD-1", "OLD"]);

    let decision: Decision<'_> = version.decide(&order)?;
    assert_eq!(decision.outcome(), Outcome::Reject);
    // These outlive the decision that gave them.
    let cites: Vec<&str> = version.decide(&order)?.cites();
    let needs: Vec<&str> = version.decide(&unquoted)?.needs();
    assert_eq!((cites, needs), (vec!["1(a)"], vec!["nbo"]));
    let mut flags: Box<dyn Iterator<Item = Flag> + Send + 'static> = Box::new(decision.flags());
    assert!(flags.any(|flag| flag == Flag::Reconstructed));
    Ok(())
}

#[test]
fn a_program_gets_every_report() -> Result<(), Error> {
    let (rulebook, mut rows) = (old()?, Vec::new());
    let (from, to) = (
        rulebook.version("OLD-1", Basis::System)?,
        rulebook.version("OLD@2021-03-01", Basis::System)?,
    );
    let order = rulebook.order().set("side", "buy").build()?;
    let orders = Cursor::new("date,exchange,side,price,nbo\n2020-07-01,OLD,buy,9,1\n");
    let reports: [(Report, &str); 7] = [
        (from.explain(&order)?, "outcome"),
        (from.show()?, "clauses"),
        (from.diff(&to)?, "verdict"),
        (from.lint()?, "findings"),
        (rulebook.compare(&order, Basis::Text)?, "versions"),
        (rulebook.timeline()?, "exchanges"),
        (rulebook.replay(orders, &mut rows, Basis::Text)?, "outcomes"),
    ];
    for (report, key) in reports {
        let [json, markdown, text]: [String; 3] =
            [report.json(), report.markdown(), report.to_string()];
        assert!(
            serde_json::from_str::<Value>(&json)
                .unwrap()
                .get(key)
                .is_some(),
            "{key}"
        );
        assert!(!markdown.is_empty() && !text.is_empty(), "{key}");
    }
    let start = "date,exchange,side,price,nbo,outcome,ruleset,cites,flags,reason\n2020-07-01,OLD,buy,9,1,reject,";
    assert!(rows.starts_with(start.as_bytes()));
    Ok(())
}

#[test]
fn a_program_reads_errors() -> Result<(), Error> {
    let error: Error = Rulebook::built_in()?
        .order()
        .set("pricee", "1")
        .build()
        .unwrap_err();
    let (message, help): (&str, Option<&str>) = (error.message(), error.help());
    assert!(message.contains("pricee") && help.is_some());
    let error = Rulebook::with_rulesets(["no-such.yaml"]).unwrap_err();
    assert_eq!(error.place(), Some("no-such.yaml"));
    Ok(())
}
