//! A made-up exchange, written from the rule and not from the rulesets, answers seeded orders. It knows facts that the
//! files do not show, sees quotes a moment early or late, and now and then errs.

use std::fmt::Write;

use crate::support::{Folder, seeds};

const ORDERS: usize = 3_000;

#[derive(Clone, Copy)]
struct Order {
    is_buy: bool,
    /// In cents. `None` for a market order.
    price: Option<i64>,
    quantity: i64,
}

struct Hidden {
    max_size: i64,
    is_in_a_limit_state: bool,
    is_off_increment: bool,
}

/// Rules 516, 519 and 530 of MIAX, in November 2019.
fn reason(order: Order, [bid, offer]: [i64; 2], hidden: &Hidden) -> Option<&'static str> {
    let is_too_far = |price: i64| match order.is_buy {
        true if offer <= 50 => price >= offer + 25,
        true => 2 * (price - offer) >= offer.min(500),
        false => bid > 25 && 2 * (bid - price) >= bid.min(500),
    };
    match order.price {
        _ if order.quantity > hidden.max_size => Some("Max order size"),
        None if hidden.is_in_a_limit_state => Some("LULD"),
        None => (offer - bid >= 500).then_some("Market too wide"),
        Some(_) if hidden.is_off_increment => Some("Invalid price increment"),
        Some(price) => is_too_far(price).then_some("Limit price too aggressive"),
    }
}

fn dollars(cents: i64) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}

fn clock(millis: i64) -> String {
    format!(
        "{:02}:{:02}:{:02}.{:03}",
        millis / 3_600_000,
        millis / 60_000 % 60,
        millis / 1000 % 60,
        millis % 1000
    )
}

/// A FIX log, its quotes, and which orders were answered wrongly.
fn play(seed: u64) -> (String, String, Vec<bool>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut orders, mut answers, mut faults) = (Vec::new(), Vec::new(), Vec::new());
    let mut quotes = String::from("symbol,timestamp,bid,ask\n");
    for index in 0..ORDERS {
        // Each id is used by two members on each of two days.
        let (id, member, day) = (index / 4, ["AAAA", "BBBB"][index % 2], 14 + index / 2 % 2);
        let (now, strike) = (15 * 3_600_000 + id as i64 * 10_000, 50 + index % 2);
        let mut quote = || {
            let bid = random.i64(1..900);
            [
                bid,
                bid + if random.u8(..8) == 0 {
                    random.i64(450..550)
                } else {
                    random.i64(1..20)
                },
            ]
        };
        let (near, far) = ([quote(), quote(), quote()], quote());
        for ([bid, offer], after) in near
            .into_iter()
            .chain([far])
            .zip([-5_000, -300, 300, 1_001])
        {
            let (time, bid, offer) = (clock(now + after), dollars(bid), dollars(offer));
            writeln!(
                quotes,
                "XYZ191220C000{strike}000,2019-11-{day}T{time}Z,{bid},{offer}"
            )
            .unwrap();
        }
        let price = (random.u8(..5) > 0).then(|| random.i64(1..1_200));
        let order = Order {
            is_buy: random.bool(),
            price,
            quantity: random.i64(1..110),
        };
        let plain = Hidden {
            max_size: i64::MAX,
            is_in_a_limit_state: false,
            is_off_increment: false,
        };
        let hidden = Hidden {
            max_size: 100,
            is_in_a_limit_state: random.u8(..10) == 0,
            is_off_increment: random.u8(..30) == 0,
        };
        let mut said = reason(order, near[random.usize(..3)], &hidden);
        let at_each = near.map(|quote| reason(order, quote, &plain).is_some());
        let is_fault = random.u8(..10) == 0 && at_each.iter().all(|stops| *stops == at_each[0]);
        if is_fault {
            said = (!at_each[0]).then_some("Price protection");
        }
        faults.push(is_fault);
        let terms = price.map_or("40=1".to_owned(), |price| {
            format!("40=2|44={}", dollars(price))
        });
        let (side, time) = (
            if order.is_buy { 1 } else { 2 },
            format!("60=201911{day}-{}", clock(now)),
        );
        let series = format!("55=XYZ|167=OPT|541=20191220|201=1|202={strike}");
        orders.push(format!(
            "35=D|49=LINE|50={member}|56=MIAX|11={id}|{series}|54={side}|38={}|{terms}|{time}",
            order.quantity
        ));
        let report = |rest: &str| format!("35=8|49=MIAX|56=LINE|57={member}|11={id}|{rest}|{time}");
        match said {
            Some(reason) => answers.extend(
                ["", "|43=Y"][..random.usize(1..3)]
                    .iter()
                    .map(|again| report(&format!("150=8|58={reason}{again}"))),
            ),
            None => answers
                .extend(["150=0", ["150=2", "150=4", "150=C"][random.usize(..3)]].map(report)),
        }
    }
    random.shuffle(&mut answers);
    let (before, after) = answers.split_at(answers.len() / 3);
    let log = [before, &orders, after]
        .concat()
        .iter()
        .map(|message| format!("8=FIX.4.2|{message}|10=000|\n"))
        .collect();
    (log, quotes, faults)
}

#[test]
fn every_planted_fault_is_unexplained_and_no_other_order_is() {
    for seed in seeds(1).step_by(20) {
        let (log, quotes, faults) = play(seed);
        let folder = Folder::with("day.log", log);
        let command = "reconcile day.log --quotes quotes.csv --set extended_width=false";
        let done = folder.write("quotes.csv", quotes).run(command).exits(0);
        let rows = done.rows();
        assert_eq!(rows.len(), ORDERS);
        for (row, is_fault) in rows.iter().zip(&faults) {
            assert_eq!(
                row["finding"] == "unexplained",
                *is_fault,
                "seed {seed}: {row:#?}"
            );
            assert!(
                ["unexplained", "agrees", "possible"].contains(&row["finding"].as_str()),
                "{row:#?}"
            );
        }
        let count = |column: &str, value: &str| {
            rows.iter()
                .filter(|row| row[column].contains(value))
                .count()
        };
        assert!(
            count("explanation", "was let in") > 10 && count("explanation", "was rejected") > 10
        );
        assert!(
            ["max_size", "luld", "off_increment", "quote-timing"]
                .iter()
                .all(|name| count("depends_on", name) > 10)
        );
        let alone = folder.run(&format!("{command} --threads 1"));
        assert_eq!(
            (alone.out, alone.err.replace(" --threads 1", "")),
            (done.out, done.err)
        );
    }
}
