//! Plain rows are read a column at a time, and most only repeat an earlier result. A row with a quoted cell never is.

use crate::support::{Folder, dollars, seeds};

const DAYS: [&str; 12] = [
    "2012-12-06",
    "2014-05-22",
    "2018-12-28",
    "2019-03-10",
    "2019-05-23",
    "2019-05-24",
    "2019-05-25",
    "2019-08-19",
    "2019-11-03",
    "2022-10-27",
    "2024-12-31",
    "2019-02-30",
];
const CLOCKS: [&str; 10] = [
    "00:00:00", "01:30:00", "03:59:59", "09:29:59", "09:30:00", "12:00:00", "13:30:00", "16:15:00",
    "23:59:59", "24:00:00",
];
const ENDINGS: [&str; 9] = [
    "",
    "",
    "Z",
    ".5",
    ".123456789-04:00",
    "-05:00",
    "+09:00",
    " PM",
    ".",
];

fn cells(random: &mut fastrand::Rng, is_split: bool) -> Vec<String> {
    let mut pick = |usual: &[&str], rare: &[&str]| {
        let from = if random.u8(..40) == 0 { rare } else { usual };
        (*random.choice(from).unwrap()).to_owned()
    };
    let (day, clock) = (
        pick(&DAYS, &["", "7/1/2019"]),
        pick(&CLOCKS, &[""]) + &pick(&ENDINGS[..3], &ENDINGS),
    );
    let mut cells = vec![
        pick(&["x"], &["=1+1", "é", ""]),
        pick(&["MIAX", "PEARL"], &["CBOE", ""]),
        pick(&["XYZ241220P00005000"], &["XYZ", "", "XYZ 12/20/2024 5 P"]),
        pick(&["buy", "Sell to Close"], &["b", "hold", ""]),
        pick(&["limit", "limit", "market"], &["", "quote"]),
        pick(&["100"], &["101", "-5", "0", "1.5", ""]),
        pick(&[""], &["100", "off"]),
        pick(&[""], &["0.05", "0"]),
    ];
    cells.extend(match is_split {
        true => vec![day, clock],
        false => vec![format!("{day}T{clock}").trim_end_matches('T').to_owned()],
    });
    let bid = *random.choice(&[0, 10, 25, 26, 50, 500, 1200]).unwrap();
    let offer = bid + *random.choice(&[0, 1, 10, 11, 499, 500]).unwrap();
    let price = *random
        .choice(&[
            1,
            bid / 2,
            bid / 2 + 1,
            offer + 24,
            offer + 25,
            offer * 3 / 2,
            offer * 100,
        ])
        .unwrap();
    let amounts = [price, bid + u32::from(random.u8(..30) == 0), offer];
    cells.extend(amounts.map(|cents| {
        if random.u8(..40) == 0 {
            String::new()
        } else {
            dollars(cents)
        }
    }));
    match random.u16(..1500) {
        0 => cells.truncate(9),
        1 => cells.fill(String::new()),
        _ => {}
    }
    cells
}

#[test]
fn repeated_results_are_those_of_the_whole_way() {
    let calls = [
        "",
        "--format json --basis system",
        "--timezone UTC --result-columns outcome,cites,flags,assumed,caveats --set max_size=100",
        "--ruleset SR-MIAX-2019-26 --summary --format json",
    ];
    for seed in 0..seeds(1).end / 5 {
        let (mut random, is_split) = (fastrand::Rng::with_seed(seed), seed % 2 == 1);
        let (delimiter, end) = [(",", "\n"), (",", "\r\n"), ("\t", "\n")][seed as usize % 3];
        let moment = if is_split { "date,time" } else { "timestamp" };
        let header = format!(
            "note,exchange,symbol,side,type,quantity,max_size,exchange_offer,{moment},price,nbb,nbo"
        );
        let rows: Vec<_> = (0..12_000).map(|_| cells(&mut random, is_split)).collect();
        let [plain, quoted] = ["", "\""].map(|quote| {
            let line = |cells: &Vec<String>| {
                format!(
                    "{quote}{}{quote}{delimiter}{}{end}",
                    cells[0],
                    cells[1..].join(delimiter)
                )
            };
            Folder::with(
                "o.csv",
                header.replace(',', delimiter) + end + &rows.iter().map(line).collect::<String>(),
            )
        });
        let call = format!("replay o.csv {}", calls[seed as usize % calls.len()]);
        let [quick, whole] = [plain, quoted].map(|folder| folder.run(call.trim()));
        assert!(whole.out.contains("reject"), "{}", whole.err);
        assert_eq!(
            quick
                .out
                .lines()
                .zip(whole.out.lines())
                .find(|(one, other)| one != other),
            None,
            "seed {seed}"
        );
        assert_eq!(
            (quick.out.len(), quick.err),
            (whole.out.len(), whole.err),
            "seed {seed}"
        );
    }
}
