use std::ops::{Bound, RangeBounds};

use chrono::NaiveDate;

use super::version::exchange_named;
use super::{Explanation, Order, Period, Report, Reported, Rulebook};
use crate::error::{Error, ErrorKind, Result};
use crate::evaluate::{Days, Question};
use crate::fact::Day;
use crate::render::view::compare::{self, Found};
use crate::ruleset::Basis;

impl Rulebook {
    /// One order under every version.
    ///
    /// # Errors
    /// An order from another rulebook.
    pub fn compare(&self, order: &Order, basis: Basis) -> Result<Report> {
        self.explanations(order, None, basis)
            .map(Reported::into_report)
    }

    /// One order under every version, or under those of one exchange.
    ///
    /// # Errors
    /// An unknown exchange, or an order from another rulebook.
    pub fn explanations(
        &self,
        order: &Order,
        exchange: Option<&str>,
        basis: Basis,
    ) -> Result<Reported<Vec<Explanation>>> {
        let found = self.over_time(order, exchange.as_slice(), Days::default(), basis)?;
        let (report, _) = compare::report(&found, true)?;
        let versions = found.versions.into_iter();
        Ok(Report::new(report).of(versions.map(|(_, one)| Explanation::new(one)).collect()))
    }

    /// How the text and the system treated one order over some days, on these exchanges or else on all.
    ///
    /// `..` is each exchange's whole life, and `day..=day` one day. The order keeps its time of day, if it has one.
    /// A name may list several exchanges, with commas. `basis` is that of the report's versions and notices.
    ///
    /// # Errors
    /// An unknown exchange, a range that is empty or ends before a named exchange's life, or an order from another rulebook.
    pub fn periods(
        &self,
        order: &Order,
        exchanges: &[&str],
        days: impl RangeBounds<NaiveDate>,
        basis: Basis,
    ) -> Result<Reported<Vec<Period>>> {
        let end = |bound: Bound<&NaiveDate>, inward: i32| match bound {
            Bound::Included(day) => Some(Day::from(*day)),
            Bound::Excluded(day) => Some(Day(Day::from(*day).0 + inward)),
            Bound::Unbounded => None,
        };
        let days = Days {
            since: end(days.start_bound(), 1),
            until: end(days.end_bound(), -1),
        };
        let days = days.checked().map_err(ErrorKind::Version.tag())?;
        let (report, periods) =
            compare::report(&self.over_time(order, exchanges, days, basis)?, false)?;
        Ok(Report::new(report).of(periods))
    }

    fn over_time<'a>(
        &'a self,
        order: &'a Order,
        named: &[&str],
        days: Days,
        basis: Basis,
    ) -> Result<Found<'a>> {
        order.check_belongs_to(&self.engine)?;
        let history = &self.engine.history;
        let question = Question {
            given: &order.given,
            moment: order.moment,
        };
        let names = named
            .iter()
            .flat_map(|own| history.several_exchanges(own).unwrap_or(vec![own]));
        let exchanges = names.map(|name| exchange_named(&self.engine, name));
        let mut exchanges = crate::list::distinct(exchanges.collect::<Result<Vec<_>>>()?);
        if named.is_empty() {
            exchanges.extend(history.exchanges.indices());
        }
        let mut stretches = Vec::new();
        let mut unopened = Vec::new();
        for &id in &exchanges {
            let own = self.engine.stretches(question, id, days)?;
            match (history.exchanges[id].periods.first(), days.until) {
                _ if !own.is_empty() => stretches.push(own),
                (Some(_), Some(day)) if !named.is_empty() => {
                    let error = history.exchanges[id].too_early(day);
                    return Err(error.of_kind(ErrorKind::Version));
                }
                (first, _) => unopened.extend(first.map(|own| (id, own.from))),
            }
        }
        let stood = Vec::from_iter(stretches.iter().flatten().map(|own| own.on(basis)));
        let mut ids = history.versions_in_order();
        ids.retain(|id| {
            let ruleset = history.ruleset_of(*id);
            let is_asked = days == Days::default() || stood.iter().any(|(own, _)| own == id);
            exchanges.contains(&ruleset.exchange) && (is_asked || ruleset.dated().is_none())
        });
        if let (true, Some(day)) = (ids.is_empty(), days.until) {
            let message = format!("{day} is before the first ruleset of every exchange");
            return Err(Error::new(message).of_kind(ErrorKind::Version));
        }
        let mut versions = self.engine.explain_under_each(question, ids, basis)?;
        // On one day, a version's answer is the one that `check` gives for that day.
        for own in versions.iter_mut().filter(|_| days.only().is_some()) {
            if let Some(dated) = stood.iter().find(|(id, _)| *id == own.0) {
                own.clone_from(dated);
            }
        }
        Ok(Found {
            history,
            given: &order.given,
            days,
            basis,
            stretches,
            unopened,
            versions,
        })
    }
}
