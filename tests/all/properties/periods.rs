//! An order's periods say what `check` says, on every day.

use rulebook::{Basis, Flag, NaiveDate, Rulebook};

const ORDERS: [&str; 6] = [
    "side=buy price=0.20 nbo=0.10",
    "side=sell price=0.10 nbb=0.25",
    "side=sell price=0.20 nbb=0.40",
    "side=buy price=1 nbo=1 tif=fok",
    "side=buy price=1 nbo=1 quantity=200 max_size=100",
    "side=buy price=11.50 nbo=8",
];

#[test]
fn each_day_is_in_one_period_that_agrees_with_check() {
    let tiers = crate::support::root().join("examples/tiers");
    let rulebook = Rulebook::builder().rulesets(tiers).build().unwrap();
    let last: NaiveDate = "2027-01-01".parse().unwrap();
    let mut checked = 0;
    let orders = ORDERS.map(|facts| {
        let pairs = facts.split(' ').map(|pair| pair.split_once('=').unwrap());
        let order = pairs.fold(rulebook.order(), |order, (name, value)| {
            order.set(name, value)
        });
        order.build().unwrap()
    });
    for exchange in ["MIAX", "PEARL", "TIER"] {
        let periods = orders.each_ref().map(|order| {
            rulebook
                .periods(order, &[exchange], .., Basis::Text)
                .unwrap()
                .into_value()
        });
        let first = periods[0][0].from;
        assert!(
            rulebook
                .version(
                    &format!("{exchange}@{}", first.pred_opt().unwrap()),
                    Basis::Text
                )
                .is_err()
        );
        for day in first.iter_days().take_while(|day| *day <= last) {
            let versions = [Basis::Text, Basis::System].map(|basis| {
                rulebook
                    .version(&format!("{exchange}@{day}"), basis)
                    .unwrap()
            });
            for (order, periods) in orders.iter().zip(&periods) {
                let holding =
                    Vec::from_iter(periods.iter().filter(|own| {
                        own.from <= day && own.until.is_none_or(|until| day <= until)
                    }));
                let [period] = holding[..] else {
                    panic!("{day} is in {holding:?}")
                };
                let [text, system] = versions
                    .each_ref()
                    .map(|version| version.decide(order).unwrap());
                let is_uncertain = text.flags().any(|flag| flag == Flag::DateUncertain);
                assert_eq!(
                    (period.text, period.system, period.uncertain),
                    (text.outcome(), system.outcome(), is_uncertain),
                    "{order:?} on {exchange}, {day}"
                );
                assert!(
                    period
                        .rulesets
                        .iter()
                        .any(|name| name == versions[0].name())
                );
                checked += 1;
            }
        }
        for pair in periods.iter().flat_map(|own| own.windows(2)) {
            let key = |own: &rulebook::Period| (own.text, own.system, own.uncertain);
            assert_ne!(key(&pair[0]), key(&pair[1]));
        }
    }
    assert!(checked > 50_000, "{checked}");
}
