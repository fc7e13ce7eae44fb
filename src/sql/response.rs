//! What a row's status and stated reason say, by the vocabulary that `reconcile` uses.

use super::dialect::Dialect;
use super::logic::{NULL, all, any, case, choose, constant, is_given, not};
use super::stages::Stage;
use super::table::Table;
use crate::batch::Response;
use crate::error::Result;
use crate::layout::{Field, ResponseWords, Status, Topics};
use crate::setting::Setting;
use crate::words::fold;

const NO_LETTERS: &str = r"[^\p{L}\p{N}]+";

pub struct Responses<'a> {
    pub words: &'static ResponseWords,
    pub status: String,
    /// Empty where nothing shows what the exchange did.
    pub response: String,
    /// Whether the reason is about each topic.
    topics: Vec<(&'a str, String)>,
}

impl Responses<'_> {
    pub fn is(&self, dialect: Dialect, response: Response) -> String {
        dialect.among(&self.response, [response.name()])
    }

    /// Whether the reason is about any topic that is `wanted`.
    pub fn is_about(&self, wanted: impl Fn(&str) -> bool) -> String {
        let topics = self.topics.iter().filter(|(topic, _)| wanted(topic));
        any(topics.map(|(_, test)| test.clone()))
    }
}

pub fn read<'a>(table: &Table<'a>, faults: &mut Vec<String>) -> Result<Responses<'a>> {
    let dialect = table.dialect;
    let column = |stage, name: &str, value: String| table.stages.column(stage, name, &value);
    let words = ResponseWords::get()?;
    if table.column(Field::Status).is_none() {
        let error = table.reading.lacks("status", None);
        return Err(error.at_setting(Setting::named("result-columns")));
    }
    let text = table.text(Field::Status);
    let marks = String::from_iter(ResponseWords::BEFORE_A_REASON);
    let part = |group| dialect.group(&text, &format!("(?s)^([^{marks}]*)[{marks}](.*)$"), group);
    let status_in = |name: &str, text: &str| {
        let letters = dialect.replaced(&format!("lower({text})"), NO_LETTERS, "");
        let cell = column(Stage::Cells, &format!("status_{name}_cell"), letters);
        let arms = words.statuses.iter().map(|(status, names)| {
            let spellings = names.written().chain([status.name()]).map(fold);
            (dialect.among(&cell, spellings), status.name())
        });
        let status = dialect.first_word(arms, NULL);
        column(Stage::Joined, &format!("status_{name}"), status)
    };
    let whole = status_in("whole", &text);
    let head = status_in("head", &part(1));
    let rest = status_in("rest", &part(2));
    let before_by = dialect.group(&format!("lower({text})"), "(?s)^(.*?) by ", 1);
    let before_by = status_in("by", &before_by);
    let is = |status: &str, wanted: &[Status]| {
        dialect.among(status, wanted.iter().map(|one| one.name()))
    };
    let arms = [
        (is_given(&whole), whole),
        (format!("{head} IS NOT NULL AND {rest} IS NULL"), head),
        (is(&before_by, &[Status::Rejected]), before_by),
    ];
    let status = column(Stage::Split, "status", case(arms, NULL));

    let is_cancelled = is(&status, &[Status::Cancelled, Status::CancelledByExchange]);
    let mut has_traded = constant(false);
    if let Some(cell) = table.column(Field::FilledQuantity) {
        let filled = table.number(Field::FilledQuantity, &cell);
        let filled = column(Stage::Cells, "filled", filled);
        let is_unread = [format!("{filled} IS NULL"), not(&table.is_blank(&cell))];
        faults.push(all([is_cancelled.clone()].into_iter().chain(is_unread)));
        has_traded = format!("{filled} <> 0");
    }
    let is_accepted = any([
        is(&status, &[Status::Accepted, Status::Filled]),
        all([is_cancelled.clone(), has_traded]),
    ]);
    let responses = [
        (is_accepted, Response::Accepted.name()),
        (is(&status, &[Status::Rejected]), Response::Rejected.name()),
        (is_cancelled, Response::Cancelled.name()),
    ];
    let response = dialect.first_word(responses, "''");
    let response = column(Stage::Parts, "response", response);

    let stated = table.text(Field::RejectReason);
    let reason = choose(&table.is_blank(&stated), &part(2), &stated);
    let reason = column(Stage::Cells, "reason", reason);
    let apart = dialect.replaced(&reason, r"(\p{Ll})(\p{Lu})", "$1 $2");
    let padded = format!("concat(' ', lower({apart}), ' ')");
    let spaced = dialect.replaced(&padded, NO_LETTERS, " ");
    let spaced = column(Stage::Joined, "reason_words", spaced);
    let filings = table.reading.history.rulesets.iter();
    let named = filings.flat_map(|filing| filing.ruleset.reasons_named());
    let topics = Topics::new(words, named).0.into_iter();
    let topics = topics.map(|(topic, phrases)| {
        let is_named = dialect.among(&format!("replace({spaced}, ' ', '')"), [fold(topic)]);
        let test = any([dialect.matches(&spaced, &phrases.join("|")), is_named]);
        (topic, column(Stage::Split, &format!("about_{topic}"), test))
    });
    Ok(Responses {
        words,
        status,
        response,
        topics: topics.collect(),
    })
}
