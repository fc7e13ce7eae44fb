use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

use chrono::NaiveDate;

use super::version::{exchange_if_named, exchange_named};
use super::{
    Batch, Dialect, Exchange, Fact, File, Filing, Finding, Inspection, Moment, OrderBuilder,
    Purpose, Report, Reported, RowFormat, RulebookBuilder, Rules, Sql, Survey, Version,
};
use crate::analysis::{self, Review};
use crate::error::{Error, ErrorKind, Result};
use crate::evaluate::Engine;
use crate::filing::Exhibit;
use crate::history::{Files, Selection};
use crate::input::Context;
use crate::render::view;
use crate::ruleset::{Basis, Ruleset};
use crate::text::Exhibits;

/// Every loaded ruleset. It is cheap to clone, and may be shared between threads.
#[derive(Clone)]
pub struct Rulebook {
    pub(super) engine: Arc<Engine>,
}

impl RulebookBuilder {
    /// Checks the rulesets, and chains them into versions.
    ///
    /// # Errors
    /// A file that cannot be read or is not a valid ruleset, with its line.
    pub fn build(self) -> Result<Rulebook> {
        self.load().map(|engine| Rulebook { engine })
    }
}

impl Rulebook {
    /// The rulesets that are embedded in the library.
    ///
    /// # Errors
    /// None in a released build, whose rulesets are tested.
    pub fn built_in() -> Result<Self> {
        Self::builder().build()
    }

    /// The built-in rulesets and those in some folders or files, as `--rulesets` adds them.
    ///
    /// # Errors
    /// A file that cannot be read or is not a valid ruleset, with its line.
    pub fn with_rulesets<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Result<Self> {
        paths
            .into_iter()
            .fold(Self::builder(), RulebookBuilder::rulesets)
            .build()
    }

    /// Starts from the built-in rulesets.
    pub fn builder() -> RulebookBuilder {
        RulebookBuilder::new(Files::built_in(), Exhibits::default())
    }

    /// Starts from this one's rulesets, to add more.
    pub fn to_builder(&self) -> RulebookBuilder {
        let Engine { history, texts, .. } = &*self.engine;
        RulebookBuilder::new(history.files.clone(), texts.exhibits.clone())
    }

    /// The JSON Schema of a ruleset file.
    pub fn schema() -> String {
        crate::yaml::schema_of::<Ruleset>()
    }

    /// Whether a file is one of those that it was loaded from.
    #[doc(hidden)]
    pub fn is_loaded_from(&self, path: impl AsRef<Path>) -> bool {
        let path = path.as_ref();
        let files = &self.engine.history.files;
        self.engine.texts.exhibits.has(path)
            || files.rulesets.iter().any(|(own, _)| own.is_file(path))
            || files.declarations.iter().any(|own| own.is_file(path))
    }

    /// Starts an order.
    pub fn order(&self) -> OrderBuilder {
        OrderBuilder::new(self.engine.clone())
    }

    /// An exchange's own name, from any of its names.
    ///
    /// # Errors
    /// An unknown exchange.
    pub fn exchange(&self, name: &str) -> Result<&str> {
        Ok(&self.engine.history.exchanges[exchange_named(&self.engine, name)?].name)
    }

    fn selected(&self, selection: Result<Selection>) -> Result<Version> {
        Version::new(&self.engine, selection)
    }

    /// The rules of an exchange on a New York day.
    ///
    /// # Errors
    /// An unknown exchange, or a day before its first ruleset.
    pub fn as_of(&self, exchange: &str, date: NaiveDate, basis: Basis) -> Result<Version> {
        self.selected(self.engine.history.as_of(exchange, date.into(), basis))
    }

    /// The rules after a ruleset, named by its id or as `EXCHANGE@DATE`. It never looks at a file.
    ///
    /// # Errors
    /// A name that stands for no version.
    pub fn version(&self, name: &str, basis: Basis) -> Result<Version> {
        self.selected(self.engine.history.select(name, basis))
    }

    /// As [`version`](Self::version), or by the path or the name under which a ruleset was loaded.
    ///
    /// # Errors
    /// A name that stands for no version.
    #[doc(hidden)]
    pub fn version_or_draft(&self, name: &str, basis: Basis) -> Result<Version> {
        self.selected(self.engine.history.select_or_path(name, basis))
    }

    /// The rules for one order: a `named` version, on its own basis, or else those of the exchange at the moment.
    ///
    /// # Errors
    /// Too little to pick a version by, or an exchange that is not the named version's.
    #[doc(hidden)]
    pub fn version_for(
        &self,
        named: Option<&Version>,
        exchange: Option<&str>,
        moment: Option<Moment>,
        basis: Basis,
    ) -> Result<Version> {
        let named = named.map(|version| version.selection_in(&self.engine).cloned());
        let history = &self.engine.history;
        let moment = moment.map(|moment| moment.0);
        self.selected(history.resolve(named.transpose()?, exchange, moment, basis))
    }

    /// A version by its name, or by the path of its ruleset, or else an exchange's rules on each row's day.
    ///
    /// # Errors
    /// A name that stands for neither.
    pub fn rules(&self, name: &str, basis: Basis) -> Result<Rules> {
        match (self.version_or_draft(name, basis), self.exchange(name)) {
            (Err(_), Ok(exchange)) => Ok(Rules::OfExchange(exchange.to_owned(), basis)),
            (version, _) => version.map(Rules::Version),
        }
    }

    /// Where each of the versions draws its lines, side by side.
    ///
    /// # Errors
    /// No version, versions from another rulebook or on different bases, or rules too intricate to analyse.
    pub fn survey(&self, versions: &[Version]) -> Result<Reported<Survey>> {
        let selections = versions.iter().map(|own| own.selection_in(&self.engine));
        let selections = selections.collect::<Result<Vec<_>>>()?;
        let basis = match crate::list::distinct(versions.iter().map(Version::basis))[..] {
            [only] => only,
            [] => return Err(Error::new("a survey needs at least one version")),
            _ => return Err(Error::new("the versions are on different bases")),
        };
        let (report, survey) =
            view::survey::report(&analysis::survey(&self.engine, &selections, basis)?)?;
        Ok(Report::new(report).of(survey))
    }

    /// An exchange's last dated version, or its last draft if it has only drafts.
    ///
    /// # Errors
    /// An unknown exchange.
    pub fn latest(&self, exchange: &str, basis: Basis) -> Result<Version> {
        self.selected(self.engine.history.latest(exchange, basis))
    }

    /// Each exchange's versions, how sure their dates are, and what is not modelled.
    ///
    /// # Errors
    /// None at present.
    pub fn timeline(&self) -> Result<Report> {
        self.exchanges(None).map(Reported::into_report)
    }

    /// The same as values, for every exchange or `only` for one.
    ///
    /// # Errors
    /// An unknown exchange.
    pub fn exchanges(&self, only: Option<&str>) -> Result<Reported<Vec<Exchange>>> {
        let only = exchange_if_named(&self.engine, only)?;
        let (report, exchanges) = view::timeline::report(&self.engine.history, only)?;
        Ok(Report::new(report).of(exchanges))
    }

    /// Reads the Exhibit 5 of a filing, as text, Markdown, Word or PDF. It is set beside the version that it `amends`, or
    /// else beside its own ruleset, if that is loaded.
    ///
    /// # Errors
    /// A file that is scanned, encrypted, damaged or too large, or that has no rule text.
    pub fn filing(
        &self,
        path: impl AsRef<Path>,
        amends: Option<&Version>,
    ) -> Result<Reported<Filing>> {
        self.reviewed(Exhibit::open(path.as_ref()), amends)
    }

    /// The same from bytes. Messages call it `name`.
    ///
    /// # Errors
    /// As for [`filing`](Self::filing).
    pub fn filing_from_reader(
        &self,
        name: &str,
        reader: impl Read,
        amends: Option<&Version>,
    ) -> Result<Reported<Filing>> {
        self.reviewed(Exhibit::read(name, reader), amends)
    }

    fn reviewed(
        &self,
        exhibit: Result<Exhibit>,
        amends: Option<&Version>,
    ) -> Result<Reported<Filing>> {
        let history = &self.engine.history;
        let amends = amends
            .map(|version| version.id_in(&self.engine))
            .transpose()?;
        let exhibit = exhibit.map_err(ErrorKind::Filing.tag())?;
        let review = Review::of(&self.engine, &exhibit, amends);
        let memo = view::filing::document(history, &review, true);
        let report =
            Report::new(view::filing::report(history, &review)?).with_memo(move || memo.clone());
        Ok(report.of(Filing::new(history, &review)))
    }

    /// The facts that an order can have.
    ///
    /// # Errors
    /// None at present.
    pub fn facts(&self) -> Result<Reported<Vec<Fact>>> {
        let schema = &self.engine.history.schema;
        let facts = schema.facts.iter().map(|fact| Fact::new(schema, fact));
        Ok(Report::new(view::facts::report(schema)?).of(facts.collect()))
    }

    /// Contradictions, gaps, dead clauses and failing examples, in some versions or, if none is given, in all.
    ///
    /// # Errors
    /// A version from another rulebook, or rules too intricate to analyse.
    pub fn findings(&self, versions: &[Version]) -> Result<Reported<Vec<Finding>>> {
        let ids = versions.iter().map(|version| version.id_in(&self.engine));
        let mut ids = crate::list::distinct(ids.collect::<Result<Vec<_>>>()?);
        if ids.is_empty() {
            let filings = self.engine.history.in_order();
            ids.extend(filings.iter().map(|filing| filing.version));
        }
        Finding::all(&self.engine, &ids)
    }

    /// Starts a pass over a file of orders.
    pub fn batch<'a>(&self, orders: File) -> Batch<'a> {
        Batch::new(self.engine.clone(), orders)
    }

    /// Decides each order by its own exchange and date, writes the rows as CSV, and returns the summary.
    ///
    /// `orders` may be in any format that `rulebook replay` reads. An unreadable row gets the outcome `error`.
    /// [`batch`](Self::batch) has every option.
    ///
    /// # Errors
    /// A file without the needed columns, or a failure to read or write.
    pub fn replay(
        &self,
        orders: impl Read + Send + 'static,
        mut results: impl Write + Send,
        basis: Basis,
    ) -> Result<Report> {
        let batch = self
            .batch(File::from_reader("orders", orders))
            .write(RowFormat::Csv, &mut results);
        batch
            .replay(&Rules::OfEachRow(basis))
            .map(Reported::into_report)
    }

    /// How a file is read, with every doubt. It decides nothing.
    ///
    /// # Errors
    /// A file in which no table can be found, or a layout that does not fit it.
    pub fn inspect(&self, file: &File, holds: Purpose) -> Result<Reported<Inspection>> {
        Inspection::of(file, holds, Context::default(), &self.engine.history)
    }

    /// Starts a query that applies the rules to a table, a view or Parquet files.
    pub fn sql(&self, dialect: Dialect, table: &str) -> Sql {
        Sql::new(self.engine.clone(), dialect, table)
    }
}

impl std::fmt::Debug for Rulebook {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let filings = self.engine.history.rulesets.iter();
        let names: Vec<_> = filings.map(|filing| &filing.name).collect();
        f.debug_tuple("Rulebook").field(&names).finish()
    }
}
