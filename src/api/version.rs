use std::fmt;
use std::sync::Arc;

use super::order::check_same_rulebook;
use super::{Decision, Diff, Explanation, Finding, Moment, Order, Report, Reported};
use crate::analysis::Pair;
use crate::condition::Literal;
use crate::error::{Error, ErrorKind, Result};
use crate::evaluate::{Engine, Evaluator, Question};
use crate::fact::Day;
use crate::history::{ExchangeId, Selection, VersionId};
use crate::list::distinct;
use crate::render::view::{self, text::RuleText};
use crate::ruleset::{Basis, threshold_draft};
use crate::text::bare_cite;

/// The consolidated rules at one point in an exchange's history, compiled. Keep it to decide many orders.
#[derive(Clone)]
pub struct Version {
    engine: Arc<Engine>,
    evaluator: Arc<Evaluator>,
    selection: Selection,
}

/// A named number in a version's conditions.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Threshold {
    /// The name in the rulesets.
    pub name: String,
    /// As it is written, such as `2.50` or `50%`.
    pub value: String,
    /// The paragraphs that use it.
    pub cites: Vec<String>,
}

pub(super) fn exchange_named(engine: &Engine, name: &str) -> Result<ExchangeId> {
    let found = engine.history.exchange(name);
    found.map_err(ErrorKind::Version.tag())
}

pub(super) fn exchange_if_named(engine: &Engine, name: Option<&str>) -> Result<Option<ExchangeId>> {
    name.map(|name| exchange_named(engine, name)).transpose()
}

impl Version {
    pub(super) fn new(engine: &Arc<Engine>, selection: Result<Selection>) -> Result<Self> {
        let selection = selection.map_err(ErrorKind::Version.tag())?;
        Ok(Self {
            engine: engine.clone(),
            evaluator: Arc::new(engine.evaluator(&selection.in_force)),
            selection,
        })
    }

    /// Each rulebook numbers its versions in its own way.
    pub(super) fn selection_in(&self, engine: &Arc<Engine>) -> Result<&Selection> {
        check_same_rulebook(&self.engine, engine, "version").map(|()| &self.selection)
    }

    pub(super) fn id_in(&self, engine: &Arc<Engine>) -> Result<VersionId> {
        Ok(self.selection_in(engine)?.in_force.version)
    }

    fn id(&self) -> VersionId {
        self.selection.in_force.version
    }

    /// The id of its last ruleset.
    pub fn name(&self) -> &str {
        self.engine.history.name_of(self.id())
    }

    /// The exchange's name.
    pub fn exchange(&self) -> &str {
        &self.engine.history.exchange_of(self.id()).name
    }

    /// The day or time that it was picked for, if any.
    pub fn moment(&self) -> Option<Moment> {
        self.selection.moment.map(Moment)
    }

    /// The rules that its last ruleset was applied to.
    ///
    /// # Errors
    /// An exchange's first ruleset has none.
    pub fn before(&self) -> Result<Self> {
        let before = self.engine.history.before(&self.selection.in_force);
        Self::new(&self.engine, before)
    }

    /// The outcome and the flags. An order that has no day is taken at the version's [`moment`](Self::moment).
    ///
    /// # Errors
    /// An order from another rulebook. If a date picked the version, an order of a day that has other rules.
    #[inline]
    pub fn decide<'a>(&'a self, order: &'a Order) -> Result<Decision<'a>> {
        self.check(order)?;
        Ok(Decision::new(
            &self.engine,
            &self.evaluator,
            order,
            &self.selection,
        ))
    }

    #[inline]
    fn check(&self, order: &Order) -> Result<()> {
        order.check_belongs_to(&self.engine)?;
        match order.moment {
            Some(moment) if !self.engine.history.holds_on(&self.selection, moment.day) => {
                Err(self.not_for(moment.day))
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn not_for(&self, day: Day) -> Error {
        Error::new(format!(
            "the order is of {day}, and {} was picked for a day that has other rules",
            self.name()
        ))
        .with_help("ask for the version as of the order's day, or name it by its id")
        .of_kind(ErrorKind::Version)
    }

    /// The decision with its arithmetic and caveats, as `rulebook check` gives it.
    ///
    /// # Errors
    /// As for [`decide`](Self::decide).
    pub fn explain(&self, order: &Order) -> Result<Report> {
        self.explanation(order).map(Reported::into_report)
    }

    /// The same as a value.
    ///
    /// # Errors
    /// As for [`decide`](Self::decide).
    pub fn explanation(&self, order: &Order) -> Result<Reported<Explanation>> {
        let explained = self
            .engine
            .explain(&self.evaluator, self.question(order)?)?;
        let printed = view::check::report(&self.engine.history.schema, &explained)?;
        Ok(Report::new(printed).of(Explanation::new(explained)))
    }

    fn question<'a>(&self, order: &'a Order) -> Result<Question<'a>> {
        self.check(order)?;
        Ok(Question {
            given: &order.given,
            moment: order.moment.or(self.selection.moment),
        })
    }

    /// The decision on both bases, with its evidence, as a record to file. It is what `rulebook check -o` writes.
    ///
    /// # Errors
    /// As for [`decide`](Self::decide).
    pub fn record(&self, order: &Order) -> Result<Report> {
        let question = self.question(order)?;
        let history = &self.engine.history;
        let own = &self.selection.in_force;
        let other = history.on_other_basis(own, self.selection.day());
        let mut identity = order.identity.as_deref().cloned().unwrap_or_default();
        let read_as = question.moment.map(|moment| moment.to_string());
        if let Some(time) = read_as.filter(|time| identity.get("time") != Some(time)) {
            identity.insert("new_york", time);
        }
        let record = view::record::Record {
            history,
            identity: &identity,
            order: &question.complete(history)?,
            versions: [own.version, other.version],
            explanations: [
                &self.engine.explain(&self.evaluator, question)?,
                &self
                    .engine
                    .explain(&self.engine.evaluator(&other), question)?,
            ],
        };
        record.report().map(Report::new)
    }

    /// The rules in sentences, with their readings and sources.
    ///
    /// # Errors
    /// None at present.
    pub fn show(&self) -> Result<Report> {
        self.shown(None)
    }

    /// The same for one rule or paragraph, such as `7` or `7(a)`.
    ///
    /// # Errors
    /// No modelled provision has that citation.
    pub fn show_rule(&self, cite: &str) -> Result<Report> {
        self.shown(Some(bare_cite(cite)?))
    }

    fn shown(&self, rule: Option<String>) -> Result<Report> {
        let engine = self.engine.clone();
        let selection = self.selection.clone();
        let report = Report::new(view::show::report(&engine, &selection, rule.as_deref())?);
        Ok(report.with_memo(move || view::show::page(&engine, &selection, rule.as_deref())))
    }

    /// The words of one rule or paragraph, or else of all, from the filings that the rulebook was given.
    ///
    /// # Errors
    /// Those filings do not print it. The error lists any that would.
    pub fn text(&self, rule: Option<&str>) -> Result<Reported<RuleText>> {
        let rule = rule.map(bare_cite).transpose()?;
        let (report, text) =
            view::text::of_version(&self.engine, &self.selection, rule.as_deref())?;
        Ok(Report::new(report).of(text))
    }

    /// The redline from these words to those of a later version. Another exchange's words are set beside them.
    ///
    /// # Errors
    /// As for [`text`](Self::text), or `to` is the earlier version, or comes from another rulebook.
    pub fn redline(&self, to: &Self, rule: Option<&str>) -> Result<Reported<RuleText>> {
        let rule = rule.map(bare_cite).transpose()?;
        let selections = [&self.selection, to.selection_in(&self.engine)?];
        let (report, text) = view::text::between(&self.engine, selections, rule.as_deref())?;
        Ok(Report::new(report).of(text))
    }

    /// Every order that `to` treats differently.
    ///
    /// # Errors
    /// A version from another rulebook or on another basis, or rules too intricate to analyse.
    pub fn diff(&self, to: &Self) -> Result<Report> {
        self.differences(to).map(Reported::into_report)
    }

    /// The same as a value.
    ///
    /// # Errors
    /// As for [`diff`](Self::diff).
    pub fn differences(&self, to: &Self) -> Result<Reported<Diff>> {
        let sides = Pair::new(&self.selection, to.selection_in(&self.engine)?);
        if self.basis() != to.basis() {
            return Err(Error::new("the two versions are on different bases"));
        }
        super::diff::between(&self.engine, sides)
    }

    /// Which history it follows.
    pub fn basis(&self) -> Basis {
        self.selection.in_force.basis
    }

    /// Contradictions, gaps, dead clauses and failing examples.
    ///
    /// # Errors
    /// Rules too intricate to analyse.
    pub fn lint(&self) -> Result<Report> {
        Finding::all(&self.engine, &[self.id()]).map(Reported::into_report)
    }

    /// The thresholds that its conditions use.
    pub fn thresholds(&self) -> Vec<Threshold> {
        let version = &self.engine.history.versions[self.id()];
        let threshold = |(name, literal): (&str, &Literal)| {
            let users = version.provisions.iter();
            let users = users.filter(|provision| provision.names().any(|used| used == name));
            Threshold {
                name: name.to_owned(),
                value: literal.text.clone(),
                cites: distinct(users.map(|user| user.cite.clone())),
            }
        };
        version.used_thresholds().map(threshold).collect()
    }

    /// The YAML of a draft that amends this version with other values for some thresholds.
    #[doc(hidden)]
    pub fn draft_with(&self, id: &str, thresholds: &[Threshold]) -> String {
        let values = thresholds.iter();
        let values = Vec::from_iter(values.map(|one| (one.name.as_str(), one.value.clone())));
        let amended = &self.engine.history.ruleset_of(self.id()).ruleset;
        threshold_draft(id, &amended.id, &values)
    }
}

impl Threshold {
    /// The threshold with another value, or `None` if that is the value that it has.
    ///
    /// # Errors
    /// Text that is no number or percentage.
    #[doc(hidden)]
    pub fn changed_to(&self, value: &str) -> Result<Option<Self>> {
        let parse = |text| Literal::parse(text).map_err(ErrorKind::Ruleset.tag());
        let old = parse(&self.value)?;
        let new = parse(value)?;
        Ok((old.value != new.value).then(|| Self {
            value: new.text,
            ..self.clone()
        }))
    }
}

impl fmt::Debug for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Version")
            .field(&self.name())
            .field(&self.basis())
            .finish()
    }
}
