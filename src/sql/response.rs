//! What a row's status and stated reason say, by the vocabulary that `reconcile` uses.

use super::logic::{NULL, all, any, case, constant, is_given, not};
use super::stages::Stage;
use super::table::{Table, folded};
use crate::batch::Response;
use crate::error::Result;
use crate::layout::{Field, ResponseWords, Status, Topics};
use crate::setting::Setting;
use crate::words::fold;

const NO_LETTERS: &str = r"[^\p{L}\p{N}]+";

pub struct Heard<'a> {
    pub words: &'static ResponseWords,
    pub status: String,
    /// Empty where nothing shows what the exchange did.
    pub response: String,
    /// Whether the reason is about each topic.
    topics: Vec<(&'a str, String)>,
}

impl Heard<'_> {
    /// Whether the reason is about any topic that is `wanted`.
    pub fn is_about(&self, wanted: impl Fn(&str) -> bool) -> String {
        any(self
            .topics
            .iter()
            .filter(|(topic, _)| wanted(topic))
            .map(|(_, test)| test.clone()))
    }
}

impl<'a> Table<'a> {
    pub fn heard(&self, faults: &mut Vec<String>) -> Result<Heard<'a>> {
        let dialect = self.dialect;
        let stages = self.stages;
        let words = ResponseWords::get()?;
        if self.column(Field::Status)?.is_none() {
            return Err(self
                .reading
                .lacks("status", None)
                .at_setting(Setting::named("result-columns")));
        }
        let letters = |text: &str| dialect.replaced(&format!("lower({text})"), NO_LETTERS, "");
        let text = self.text(Field::Status)?;
        let marks = String::from_iter(ResponseWords::BEFORE_A_REASON);
        let part = |group: usize| {
            dialect.group(&text, &format!("(?s)^([^{marks}]*)[{marks}](.*)$"), group)
        };
        let before_by = dialect.group(&format!("lower({text})"), "(?s)^(.*?) by ", 1);
        let [whole, head, rest, before_by] = [
            ("whole", text.clone()),
            ("head", part(1)),
            ("rest", part(2)),
            ("by", before_by),
        ]
        .map(|(name, text)| {
            let cell = stages.column(
                Stage::Cells,
                &format!("status_{name}_cell"),
                &letters(&text),
            );
            let arms = words.statuses.iter().map(|(status, names)| {
                (
                    dialect.among(&cell, names.written().chain([status.name()]).map(fold)),
                    dialect.text(status.name()),
                )
            });
            stages.column(Stage::Joined, &format!("status_{name}"), &case(arms, NULL))
        });
        let is = |status: &str, wanted: &[Status]| {
            dialect.among(status, wanted.iter().map(|one| one.name()))
        };
        let arms = [
            (is_given(&whole), whole),
            (format!("{head} IS NOT NULL AND {rest} IS NULL"), head),
            (is(&before_by, &[Status::Rejected]), before_by),
        ];
        let status = stages.column(Stage::Split, "status", &case(arms, NULL));
        let is_cancelled = is(&status, &[Status::Cancelled, Status::CancelledByExchange]);
        let has_traded = match self.column(Field::FilledQuantity)? {
            Some(column) => {
                let filled = stages.column(
                    Stage::Cells,
                    "filled",
                    &self.number(Field::FilledQuantity, &column),
                );
                faults.push(all([
                    is_cancelled.clone(),
                    format!("{filled} IS NULL"),
                    not(&self.is_blank(&folded(&column))),
                ]));
                format!("{filled} <> 0")
            }
            None => constant(false),
        };
        let responses = [
            (
                any([
                    is(&status, &[Status::Accepted, Status::Filled]),
                    all([is_cancelled.clone(), has_traded]),
                ]),
                Response::Accepted,
            ),
            (is(&status, &[Status::Rejected]), Response::Rejected),
            (is_cancelled, Response::Cancelled),
        ];
        let response = stages.column(
            Stage::Parts,
            "response",
            &case(
                responses.map(|(test, response)| (test, dialect.text(response.name()))),
                "''",
            ),
        );

        let stated = self.text(Field::RejectReason)?;
        let reason = stages.column(
            Stage::Cells,
            "reason",
            &case([(self.is_blank(&folded(&stated)), part(2))], &stated),
        );
        let apart = dialect.replaced(&reason, r"(\p{Ll})(\p{Lu})", "$1 $2");
        let spaced = stages.column(
            Stage::Joined,
            "reason_words",
            &dialect.replaced(
                &format!("concat(' ', lower({apart}), ' ')"),
                NO_LETTERS,
                " ",
            ),
        );
        let named = self
            .reading
            .history
            .filings
            .iter()
            .flat_map(|filing| filing.ruleset.reasons_named());
        let topics = Topics::new(words, named)
            .0
            .into_iter()
            .map(|(topic, phrases)| {
                let is_named = dialect.among(&format!("replace({spaced}, ' ', '')"), [fold(topic)]);
                (
                    topic,
                    stages.column(
                        Stage::Split,
                        &format!("about_{topic}"),
                        &any([dialect.matches(&spaced, &phrases.join("|")), is_named]),
                    ),
                )
            });
        Ok(Heard {
            words,
            status,
            response,
            topics: topics.collect(),
        })
    }
}
