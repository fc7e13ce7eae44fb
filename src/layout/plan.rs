//! A layout bound to one table: every name has become a column's index.

use std::borrow::Cow;

use super::format::{Columns, Detailed, Divisor, Form, RowKind, Test};
use super::{Field, LayoutFile, Names, Patterns, ResponseWords, Sample, Status, Vocabulary};
use crate::error::{Error, Result};
use crate::fact::{FactSet, Schema, without_zero_decimals};

#[derive(Debug, Clone, Default)]
pub struct Plan {
    pub fields: Vec<Field>,
    /// For each series on a row, for each of `fields`, its sources. There is always one series at least.
    pub sources: Vec<Vec<Vec<BoundSource>>>,
    pub skips: Vec<BoundSkip>,
    pub legs_share: Vec<usize>,
    pub corrections: Option<BoundCorrections>,
    pub empty_is_default: FactSet,
}

#[derive(Debug, Clone)]
pub struct BoundSource {
    pub place: Place,
    pub filter: Filter,
    pub stated: Detailed,
    /// What `divide_by` says: how far the decimal mark moves, and the columns to divide by.
    pub shift: u32,
    pub divisors: Vec<usize>,
}

#[derive(Debug, Clone)]
pub enum Place {
    Column(usize),
    /// The columns that the template names, in its order.
    Template(Vec<usize>),
    /// From the title, or from the layout itself.
    Fixed(String),
}

#[derive(Debug, Clone)]
pub struct BoundSkip {
    pub filter: Filter,
    pub if_any: Filter,
    pub kind: RowKind,
    pub with_row_above: bool,
}

#[derive(Debug, Clone)]
pub struct BoundCorrections {
    pub filter: Filter,
    pub id: usize,
    pub within: Option<usize>,
}

#[derive(Debug, Clone, Default)]
pub struct Filter {
    when: Vec<(usize, Patterns)>,
    unless: Vec<(usize, Patterns)>,
}

impl Filter {
    fn of(when: &Test, unless: &Test, names: &Names) -> Self {
        let bound = |(name, all): (&String, &Patterns)| Some((names.find(name)?, all.clone()));
        Self {
            when: when.iter().filter_map(bound).collect(),
            unless: unless.iter().filter_map(bound).collect(),
        }
    }

    pub fn passes<'r>(&self, cell: impl Fn(usize) -> &'r str) -> bool {
        let holds = |test: &[(usize, Patterns)]| {
            test.iter()
                .all(|(column, patterns)| patterns.match_any(cell(*column)))
        };
        holds(&self.when) && (self.unless.is_empty() || !holds(&self.unless))
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let tests = self.when.iter().chain(&self.unless);
        tests.map(|(column, _)| *column)
    }
}

impl BoundSource {
    fn of(stated: &Detailed, sample: &Sample) -> Option<Self> {
        let find = |name| sample.names.find(name);
        let divisors = stated.divide_by.iter().flat_map(Divisor::columns);
        let parts = stated.pieces().skip(1).step_by(2).map(find);
        Some(Self {
            shift: stated.divide_by.iter().filter_map(Divisor::shift).sum(),
            divisors: divisors.map(find).collect::<Option<_>>()?,
            place: match (&stated.column, &stated.title) {
                (Some(name), _) => Place::Column(sample.names.find(name)?),
                (_, Some(pattern)) => Place::Fixed(sample.in_title(pattern)?),
                _ if stated.template.is_some() => Place::Template(parts.collect::<Option<_>>()?),
                _ => Place::Fixed(stated.value.clone()?),
            },
            filter: Filter::of(&stated.when, &stated.unless, &sample.names),
            stated: stated.clone(),
        })
    }

    pub fn column(&self) -> Option<usize> {
        match self.place {
            Place::Column(column) => Some(column),
            Place::Template(_) | Place::Fixed(_) => None,
        }
    }

    /// Every column that goes into its value.
    fn columns(&self) -> impl Iterator<Item = usize> {
        let own = match &self.place {
            Place::Column(column) => std::slice::from_ref(column),
            Place::Template(columns) => columns,
            Place::Fixed(_) => &[],
        };
        own.iter().chain(&self.divisors).copied()
    }

    /// Its text in a row, trimmed.
    #[inline]
    pub fn text<'r>(&'r self, cell: impl Fn(usize) -> &'r str) -> Cow<'r, str> {
        match &self.place {
            Place::Column(column) => cell(*column).trim().into(),
            Place::Fixed(text) => text.into(),
            Place::Template(columns) => {
                let mut text = String::new();
                for (at, piece) in self.stated.pieces().step_by(2).enumerate() {
                    let part = columns.get(at).map_or("", |own| cell(*own).trim());
                    text.extend([piece, without_zero_decimals(part)]);
                }
                text.trim().to_owned().into()
            }
        }
    }

    /// The first of the layout's `values` that the text spells.
    pub fn spelled(&self, text: &str) -> Option<&String> {
        let mut values = self.stated.values.iter();
        values.find_map(|(value, patterns)| patterns.match_any(text).then_some(value))
    }

    pub fn is(&self, form: Form) -> bool {
        self.stated.forms.contains(&form)
    }
}

/// What a source says must suit its field.
fn check(field: Field, source: &Detailed, schema: &Schema) -> Result<Field> {
    let has = |form| source.forms.contains(&form);
    let is_scaled = source.divide_by.is_some() || has(Form::Unsigned) || has(Form::FillPrice);
    if is_scaled && !field.is_number(schema) {
        let name = field.name(schema);
        let cause = format!("`{name}` is no number, so it has no scale or sign");
        return Err(Error::new(cause));
    }
    for value in source.values.keys().chain(&source.value) {
        if field == Field::Status && ResponseWords::get()?.status(value).is_none() {
            let known = Status::ALL.iter().map(|status| status.name());
            return Err(Error::unknown("status", value, known));
        }
        if let Field::Fact(id) = field
            && Vocabulary::get()?.word(&schema.facts[id], value).is_none()
        {
            schema.facts[id].parse(value)?;
        }
    }
    Ok(field)
}

impl Plan {
    /// The layout must have been fitted to the sample.
    pub fn of(file: &LayoutFile, sample: &Sample, schema: &Schema) -> Result<Self> {
        let layout = &file.layout;
        let names = &sample.names;
        let mut plan = Self::default();
        for (path, key, source) in layout.sources() {
            let field = layout.holds.field(key, schema);
            let field = field.and_then(|field| check(field, source, schema));
            let field = field.map_err(|error| file.at(&path, error))?;
            if !plan.has(field) {
                plan.fields.push(field);
            }
        }
        let series = |more: &Columns| {
            let of_field = |field: &Field| {
                let mut all = more.iter().chain(&layout.columns);
                let found = all.find(|(key, _)| layout.holds.field(key, schema) == Ok(*field));
                let stated = found.into_iter().flat_map(|(_, sources)| sources.iter());
                let bound = stated.filter_map(|source| BoundSource::of(&source.0, sample));
                bound.collect()
            };
            plan.fields.iter().map(of_field).collect()
        };
        plan.sources = match &layout.each[..] {
            [] => vec![series(&Columns::new())],
            each => each.iter().map(series).collect(),
        };
        plan.skips.extend(layout.skip.iter().map(|skip| BoundSkip {
            filter: Filter::of(&skip.when, &skip.unless, names),
            if_any: Filter::of(&skip.if_any, &Test::new(), names),
            kind: skip.kind,
            with_row_above: skip.with_row_above,
        }));
        let shared = layout.legs_share.iter();
        plan.legs_share = shared.filter_map(|name| names.find(name)).collect();
        plan.corrections = layout.corrections.as_ref().and_then(|rule| {
            Some(BoundCorrections {
                filter: Filter::of(&rule.when, &Test::new(), names),
                id: names.find(&rule.id)?,
                within: rule.within.as_ref().and_then(|name| names.find(name)),
            })
        });
        for name in &layout.empty_is_default {
            let placed = |error| file.at("empty_is_default", error);
            plan.empty_is_default |= schema.get(name).map_err(placed)?.mask;
        }
        Ok(plan)
    }

    pub fn has(&self, field: Field) -> bool {
        self.fields.contains(&field)
    }

    pub fn sources_of(&self, field: Field) -> impl Iterator<Item = &BoundSource> {
        let slot = self.fields.iter().position(|own| *own == field);
        self.sources
            .iter()
            .filter_map(move |series| series.get(slot?))
            .flatten()
    }

    /// The columns from which the wanted fields come.
    pub fn columns(&self, wanted: impl Fn(Field) -> bool) -> Vec<usize> {
        let fields = self.fields.iter().filter(|field| wanted(**field));
        fields
            .flat_map(|field| self.sources_of(*field))
            .flat_map(BoundSource::columns)
            .collect()
    }

    /// The columns that tell which rows count, or which source does.
    pub fn tested_columns(&self) -> Vec<usize> {
        let sources = self.sources.iter().flatten().flatten();
        let mut filters: Vec<&Filter> = sources.map(|source| &source.filter).collect();
        for skip in &self.skips {
            filters.extend([&skip.filter, &skip.if_any]);
        }
        let tested = filters.into_iter().flat_map(Filter::columns);
        let mut tested = Vec::from_iter(tested);
        if let Some(rule) = &self.corrections {
            tested.extend(rule.filter.columns().chain([rule.id]).chain(rule.within));
        }
        tested.extend(&self.legs_share);
        tested
    }

    /// Whether each field is one column as it stands, so that a row needs no rewriting.
    pub fn is_plain(&self) -> bool {
        let is_plain = |BoundSource { stated, .. }: &BoundSource| {
            stated.has_only_forms() && stated.forms.iter().all(|form| *form == Form::FillPrice)
        };
        let is_single =
            |sources: &Vec<BoundSource>| matches!(&sources[..], [only] if is_plain(only));
        matches!(&self.sources[..], [only] if only.iter().all(is_single))
    }
}
