//! The consolidated rules after a ruleset.

use std::sync::{Arc, OnceLock};

use foldhash::HashSet;
use indexmap::IndexMap;

use super::provenance::Printings;
use super::{RulesetId, VersionId, is_under};
use crate::condition::{
    Condition, Definition, Expr, Literal, Node, PercentSlip, Printer, Scope, Style,
};
use crate::error::{Error, Result};
use crate::fact::{FactId, FactSet, Schema};
use crate::limits::RULESET_TESTS;
use crate::list::{NamedList, distinct};
use crate::ruleset::{Defined, Effect, Fault};
use crate::words::{capitalized, grouped, listed};

#[derive(Debug, Clone, Default)]
pub struct Version {
    pub filing: RulesetId,
    /// Where its filing's name would mislead, since a pilot that stood with that filing is left out.
    pub name: Option<String>,
    /// The version that the filing was applied to.
    pub parent: Option<VersionId>,
    /// Whether the whole text is known only from a later filing.
    pub reconstructed: bool,
    pub thresholds: NamedList<Literal>,
    /// As they are written, and as they read with this version's thresholds.
    pub defined: IndexMap<String, Arc<Defined>>,
    pub definitions: IndexMap<String, Arc<Definition>>,
    pub provisions: NamedList<Provision>,
    pub acknowledged: NamedList<Acknowledgement>,
    pub readings: NamedList<Note>,
    /// These two are worked out when first wanted, which is after every version is built.
    pub(super) exceptions: OnceLock<Vec<usize>>,
    pub(super) printings: OnceLock<Printings>,
}

/// A clause, an exemption, a substitution or a situation.
#[derive(Debug, Clone)]
pub struct Provision {
    pub id: String,
    pub cite: String,
    pub summary: Option<String>,
    pub when: Arc<Guard>,
    pub role: Role,
    pub worded_by: RulesetId,
    /// A later ruleset that changed a threshold or a definition in it.
    pub adjusted_by: Option<RulesetId>,
    pub reconstructed: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Role {
    Clause {
        effect: Effect,
        new_price: Option<Arc<Price>>,
    },
    /// Paragraphs or clause ids.
    Exemption(Vec<String>),
    /// Each fact, and the one that is read in its place.
    Substitution(Vec<(FactId, FactId)>),
    Situation,
}

/// The price that a clause gives to the orders that it converts.
#[derive(Debug)]
pub struct Price {
    pub written: String,
    pub expr: Expr,
}

/// Prices are compared as worded, whatever their thresholds come to.
impl PartialEq for Price {
    fn eq(&self, other: &Self) -> bool {
        self.written == other.written
    }
}

impl Price {
    pub fn parse(scope: Scope<'_>, text: &str) -> Result<Self> {
        // A fact's name alone may have capitals and hyphens, as on the command line.
        let fact = scope.schema.get(text).ok().filter(|fact| fact.is_number());
        let expr = scope.expression(fact.map_or(text, |fact| &fact.name))?;
        let written = Printer::source(scope.schema).expression(&expr);
        Ok(Self { written, expr })
    }
}

/// The conditions of a `when`, which must all hold.
#[derive(Debug)]
pub struct Guard {
    pub written: Vec<String>,
    pub parts: Vec<Condition>,
    pub node: Node,
}

#[derive(Debug, Clone)]
pub struct Acknowledgement {
    pub id: String,
    pub finding: Fault,
    pub about: String,
    pub when: Arc<Guard>,
    pub note: String,
    pub system: Option<Effect>,
}

/// A reading of unclear text.
#[derive(Debug, Clone)]
pub struct Note {
    pub id: String,
    pub text: String,
    pub clauses: Vec<String>,
    pub when: Option<Arc<Guard>>,
    pub rejects_for: Vec<String>,
    pub cancels_for: Vec<String>,
    pub filing: RulesetId,
}

impl Guard {
    /// `place` gives the place of the condition with an index. Conditions with definitions take from `room`.
    pub fn parse(
        scope: Scope<'_>,
        written: &[String],
        room: &mut usize,
        place: impl Fn(usize) -> String,
    ) -> Result<Self> {
        let mut parts = Vec::new();
        for (index, text) in written.iter().enumerate() {
            let part = scope.parse(text).map_err(|error| error.at(place(index)))?;
            if part.expressions().any(|expr| expr.definition().is_some()) {
                *room = room.checked_sub(part.node().size()).ok_or_else(|| {
                    let cause = format!(
                        "the ruleset's definitions come to more tests than the limit of {}",
                        grouped(RULESET_TESTS)
                    );
                    Error::new(cause).at(place(index))
                })?;
            }
            parts.push(part);
        }
        Ok(Self {
            written: written.to_vec(),
            node: Node::all(parts.iter().map(Condition::node)),
            parts,
        })
    }

    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.parts.iter().flat_map(Condition::expressions)
    }
}

impl Provision {
    pub fn effect(&self) -> Option<Effect> {
        match self.role {
            Role::Clause { effect, .. } => Some(effect),
            _ => None,
        }
    }

    pub fn new_price(&self) -> Option<&Expr> {
        match &self.role {
            Role::Clause { new_price, .. } => new_price.as_ref().map(|price| &price.expr),
            _ => None,
        }
    }

    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let price = self.new_price().into_iter().flat_map(Expr::expressions);
        self.when.expressions().chain(price)
    }

    /// The percentages that its conditions or its new price add to dollars.
    pub fn percent_slips(&self, schema: &Schema) -> Vec<PercentSlip> {
        let parts = self.when.parts.iter();
        let of_when = parts.flat_map(|part| part.percent_slips(schema));
        let of_price = self.new_price().map(|price| price.percent_slips(schema));
        distinct(of_when.chain(of_price.into_iter().flatten()))
    }

    /// The thresholds and definitions that it uses, at any depth.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.expressions().filter_map(Expr::name)
    }

    /// Whether the filing last wrote it, or last changed a threshold or a definition in it.
    pub fn is_work_of(&self, filing: RulesetId) -> bool {
        self.worded_by == filing || self.adjusted_by == Some(filing)
    }

    /// Whether it is a clause that stops or changes an order.
    pub fn acts(&self) -> bool {
        self.effect().is_some_and(|effect| effect != Effect::Accept)
    }

    pub fn answers_to(&self, target: &str) -> bool {
        matches!(self.role, Role::Clause { .. } | Role::Situation)
            && (self.id == target || is_under(&self.cite, target))
    }

    /// Whether it is a clause that acts, and that a paragraph or an id names.
    pub fn acts_as(&self, target: &str) -> bool {
        self.acts() && self.answers_to(target)
    }

    pub fn is_exception(&self) -> bool {
        matches!(self.role, Role::Exemption(_)) || self.effect() == Some(Effect::Accept)
    }

    pub fn exempts(&self, other: &Self) -> bool {
        matches!(&self.role, Role::Exemption(targets) if targets.iter().any(|target| other.answers_to(target)))
    }

    /// Whether it is a promise to accept that binds `clause`.
    pub fn binds(&self, clause: &Self) -> bool {
        self.effect() == Some(Effect::Accept) && clause.acts() && is_under(&clause.cite, &self.cite)
    }

    /// The provision in English, from the conditions that run.
    pub fn sentence(&self, schema: &Schema) -> String {
        let printer = Printer::new(schema, Style::Sentence);
        let label = |fact: FactId| schema.facts[fact].label();
        let result = match &self.role {
            Role::Clause { effect, .. } => match (effect, self.new_price()) {
                (Effect::Accept, _) => "Accept, as far as this paragraph goes,".to_owned(),
                (_, Some(price)) => format!("Convert, at {},", printer.expression(price)),
                _ => capitalized(effect.name()),
            },
            Role::Exemption(targets) => format!("Exempt from {}", listed(targets, "and")),
            Role::Substitution(pairs) => {
                let swap = |&(old, new): &(_, _)| format!("{} for {}", label(new), label(old));
                let swaps = Vec::from_iter(pairs.iter().map(swap));
                format!("Read {}", listed(&swaps, "and"))
            }
            Role::Situation => "One of this paragraph's clauses should apply".to_owned(),
        };
        match printer.all_of(&self.when.parts) {
            conditions if conditions.is_empty() => format!("{result} always."),
            conditions => format!("{result} when {conditions}."),
        }
    }

    pub fn kind(&self) -> &'static str {
        match self.role {
            Role::Clause { .. } => "clause",
            Role::Exemption(_) => "exemption",
            Role::Substitution(_) => "substitution",
            Role::Situation => "situation",
        }
    }
}

impl Version {
    pub fn scope<'a>(&'a self, schema: &'a Schema) -> Scope<'a> {
        Scope {
            schema,
            thresholds: &self.thresholds,
            definitions: &self.definitions,
        }
    }

    /// The same rules as another exchange's own text. What a source says of this one's system does not carry over.
    pub fn copied_by(&self, filing: RulesetId, reconstructed: bool) -> Self {
        let mut copy = self.clone();
        copy.reconstructed = false;
        for provision in copy.provisions.matching(|_| true) {
            (provision.worded_by, provision.adjusted_by) = (filing, None);
            provision.reconstructed = reconstructed;
        }
        for item in copy.acknowledged.matching(|_| true) {
            item.system = None;
        }
        copy
    }

    pub fn find(&self, id: &str) -> Option<&Provision> {
        self.provisions.get(id)
    }

    /// The exemptions, and the promises to accept.
    pub fn exceptions(&self) -> impl Iterator<Item = &Provision> {
        let places = self.exceptions.get_or_init(|| {
            let all = self.provisions.iter().enumerate();
            all.filter(|(_, own)| own.is_exception())
                .map(|(at, _)| at)
                .collect()
        });
        places.iter().map(|at| &self.provisions[*at])
    }

    /// Whether every order that the provision decides is decided on a reading.
    pub fn is_read_into(&self, provision: &Provision) -> bool {
        let mut readings = self.readings.iter();
        readings.any(|own| own.when.is_none() && own.clauses.contains(&provision.id))
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        let provisions = self.provisions.iter().map(|provision| &provision.id);
        let acknowledged = self.acknowledged.iter().map(|item| &item.id);
        let notes = acknowledged.chain(self.readings.iter().map(|item| &item.id));
        provisions.chain(notes).map(String::as_str)
    }

    /// The thresholds and definitions that its provisions and its notes use, the newest provisions' first.
    pub fn names_used(&self) -> impl Iterator<Item = &str> {
        let acknowledged = self.acknowledged.iter().map(|item| &item.when);
        let notes = acknowledged.chain(self.readings.iter().flat_map(|item| &item.when));
        let of_notes = notes.flat_map(|guard| guard.expressions());
        let all = self
            .provisions
            .iter()
            .rev()
            .flat_map(Provision::expressions);
        all.chain(of_notes).filter_map(Expr::name)
    }

    fn used<'a, T: 'a>(
        &'a self,
        named: impl Iterator<Item = (&'a String, &'a T)>,
    ) -> impl Iterator<Item = (&'a str, &'a T)> {
        let used: HashSet<&str> = self.provisions.iter().flat_map(Provision::names).collect();
        let all = named.map(|(name, value)| (name.as_str(), value));
        all.filter(move |(name, _)| used.contains(name))
    }

    pub fn used_thresholds(&self) -> impl Iterator<Item = (&str, &Literal)> {
        self.used(self.thresholds.entries())
    }

    /// Each after those that it uses.
    pub fn used_definitions(&self) -> impl Iterator<Item = &Definition> {
        self.used(self.definitions.iter())
            .map(|(_, own)| own.as_ref())
    }

    /// Whether a threshold or a definition stands for dollars in some provision.
    pub fn is_in_dollars(&self, schema: &Schema, name: &str) -> bool {
        let conditions = self.provisions.iter().flat_map(|own| &own.when.parts);
        let comparisons = conditions.flat_map(Condition::comparisons);
        let in_dollars = comparisons.filter(|comparison| comparison.is_in_dollars(schema));
        let sides = in_dollars.flat_map(|comparison| [&comparison.left, &comparison.right]);
        let prices = self.provisions.iter().filter_map(Provision::new_price);
        let mut amounts = sides.chain(prices).flat_map(Expr::amounts);
        amounts.any(|amount| amount.name() == Some(name))
    }

    /// The value of a threshold that is in use, with a dollar sign if it has one.
    pub fn figure(&self, schema: &Schema, name: &str) -> Option<String> {
        let (_, literal) = self.used_thresholds().find(|(used, _)| *used == name)?;
        Some(match self.is_in_dollars(schema, name) {
            true => literal.in_dollars(),
            false => literal.text.clone(),
        })
    }

    /// The facts that any provision reads.
    pub fn reads(&self, schema: &Schema) -> FactSet {
        Self::all_read(schema, [self])
    }

    /// The same for several versions, which need no second look at what they share.
    pub fn all_read<'a>(schema: &Schema, versions: impl IntoIterator<Item = &'a Self>) -> FactSet {
        let mut provisions = Vec::new();
        let mut last = &NamedList::default();
        for version in versions {
            provisions.extend(version.provisions.unshared(last));
            last = &version.provisions;
        }
        let mut reads = FactSet::EMPTY;
        for provision in provisions {
            reads |= schema.widened(provision.when.node.reads());
            if let Some(price) = provision.new_price() {
                reads |= schema.widened(price.reads(schema));
            }
            if let Role::Substitution(pairs) = &provision.role {
                reads |= pairs.iter().map(|pair| schema.facts[pair.1].mask).collect();
            }
        }
        reads
    }

    /// The orders that meet a provision's conditions and are not exempt from it.
    pub fn reach(&self, provision: &Provision) -> Node {
        let exemptions = self.exceptions().filter(|own| own.exempts(provision));
        let exempt = Node::any(exemptions.map(|exemption| exemption.when.node.clone()));
        provision.when.node.and_not(&exempt)
    }

    /// The provision's own summary, or else its sentence.
    pub fn summary(&self, schema: &Schema, provision: &Provision) -> String {
        let own = provision.summary.as_ref();
        own.map_or_else(|| provision.sentence(schema), |text| self.filled(text))
    }

    /// `text` with each `{threshold}` replaced by its value, and each `{definition}` by its name.
    pub fn filled(&self, text: &str) -> String {
        let mut pieces = text.split('{');
        let mut out = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.split_once('}') {
                Some((name, rest)) if let Some(literal) = self.thresholds.get(name) => {
                    out.extend([literal.text.as_str(), rest]);
                }
                Some((name, rest)) if self.definitions.contains_key(name) => {
                    out.extend(["`", name, "`", rest])
                }
                _ => out.extend(["{", piece]),
            }
        }
        out
    }
}
