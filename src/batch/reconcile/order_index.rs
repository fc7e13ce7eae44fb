//! Finds the orders that a response could be about. An id may repeat across members and days.

use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::ops::Range;

use foldhash::quality::FixedState;

use crate::batch::Batch;
use crate::batch::quote_book::TimeKey;
use crate::fact::{Day, Moment, without_zero_decimals};
use crate::history::ExchangeId;
use crate::input::{Fields, Record};

/// An order or a response, by hashes of its names. Orders that differ only in their times sort together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OrderKey {
    id: u64,
    day: Option<Day>,
    /// The most exact first.
    members: [Option<NonZeroU32>; 2],
    exchange: Option<u16>,
    pub time: TimeKey,
}

impl OrderKey {
    #[inline]
    pub fn new<'a>(
        id: &str,
        mut members: impl Iterator<Item = &'a str>,
        exchange: Option<ExchangeId>,
        moment: Option<Moment>,
    ) -> Self {
        let hasher = FixedState::default();
        let member = |name: &str| {
            let hash = match name.contains(char::is_lowercase) {
                true => hasher.hash_one(name.to_uppercase()),
                false => hasher.hash_one(name),
            };
            NonZeroU32::MIN | hash as u32
        };
        Self {
            id: hasher.hash_one(without_zero_decimals(id)),
            day: moment.map(|moment| moment.day),
            members: [members.next().map(member), members.next().map(member)],
            exchange: exchange.and_then(|id| id.index().try_into().ok()),
            time: moment.map_or(TimeKey::UNTIMED, TimeKey::of),
        }
    }

    /// An order's key, whatever else is wrong with its row.
    pub fn of(batch: &Batch<'_>, fields: &mut Fields<'_>, row: &Record<'_>) -> Option<Self> {
        let moment = batch.moment_of(fields, row).ok().flatten();
        let named = fields.exchange(row).ok();
        let exchange = named.and_then(|named| named.or(batch.options.exchange));
        let id = fields.order_id(row)?;
        Some(Self::new(id, fields.members(row), exchange, moment))
    }

    /// The same for all the responses to one order on one day.
    pub fn digest(&self) -> u64 {
        FixedState::default().hash_one(self.group())
    }

    fn of_member(&self) -> (u64, Option<Day>, Option<NonZeroU32>) {
        (self.id, self.day, self.members[0])
    }

    fn group(&self) -> (u64, Option<Day>, Option<NonZeroU32>, Option<u16>) {
        (self.id, self.day, self.members[0], self.exchange)
    }

    /// Either may give only the session that the other's member uses, or no member or exchange at all.
    fn may_match(&self, other: &Self) -> bool {
        let is_among = |one: &Self, all: &Self| {
            one.members[0].is_none() || all.members.contains(&one.members[0])
        };
        (is_among(self, other) || is_among(other, self))
            && self
                .exchange
                .zip(other.exchange)
                .is_none_or(|(own, theirs)| own == theirs)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fit {
    Nowhere,
    /// Nothing tells apart the orders of several members, exchanges or days.
    Several,
    /// One member's orders with the id, on the response's day, in the order of their times.
    SameDay(Range<usize>),
    EarlierDay(Range<usize>),
}

pub struct OrderIndex {
    keys: Vec<OrderKey>,
    /// Where the keys start, by the first bits of their ids.
    starts: Vec<usize>,
    shift: u32,
    /// The orders that share an id, a member and a day with an earlier one.
    pub repeated: u64,
}

impl OrderIndex {
    pub fn new(mut keys: Vec<OrderKey>) -> Self {
        keys.sort_unstable_by_key(|key| key.id);
        for same_id in keys.chunk_by_mut(|one, other| one.id == other.id) {
            same_id.sort_unstable_by_key(|key| (key.group(), key.time, key.members));
        }
        let repeated = keys
            .windows(2)
            .filter(|pair| pair[0].group() == pair[1].group())
            .count() as u64;
        keys.dedup_by_key(|key| (key.group(), key.time));
        let bits = keys.len().max(4).ilog2() - 1;
        let shift = u64::BITS - bits;
        let mut starts = Vec::new();
        for (place, key) in keys.iter().enumerate() {
            starts.resize((key.id >> shift) as usize + 1, place);
        }
        starts.resize((1 << bits) + 1, keys.len());
        Self {
            keys,
            starts,
            shift,
            repeated,
        }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn time(&self, place: usize) -> TimeKey {
        self.keys[place].time
    }

    #[inline]
    fn narrowed<T: Ord>(
        &self,
        places: Range<usize>,
        wanted: T,
        of: impl Fn(&OrderKey) -> T,
    ) -> Range<usize> {
        let keys = &self.keys[places.clone()];
        places.start + keys.partition_point(|key| of(key) < wanted)
            ..places.start + keys.partition_point(|key| of(key) <= wanted)
    }

    #[inline]
    fn near(&self, key: &OrderKey) -> Range<usize> {
        let bucket = (key.id >> self.shift) as usize;
        self.starts[bucket]..self.starts[bucket + 1]
    }

    /// The orders of a group that were sent at or before a time.
    pub fn sent_by(&self, group: Range<usize>, time: TimeKey) -> Range<usize> {
        group.start..self.narrowed(group, time, |key| key.time).end
    }

    /// An order's own place.
    #[inline]
    pub fn place(&self, order: &OrderKey) -> Option<usize> {
        let near = self.near(order);
        let found = self.keys[near.clone()]
            .binary_search_by_key(&(order.group(), order.time), |key| (key.group(), key.time));
        Some(near.start + found.ok()?)
    }

    pub fn fit(&self, response: &OrderKey) -> Fit {
        let same_id = self.narrowed(self.near(response), response.id, |key| key.id);
        if response.day.is_none() {
            return self.latest_among(same_id, response);
        }
        let of_member = self.narrowed(same_id.clone(), response.of_member(), OrderKey::of_member);
        let exact = self.narrowed(of_member.clone(), response.group(), OrderKey::group);
        if !exact.is_empty() {
            return Fit::SameDay(exact);
        }
        match self.latest_among(of_member, response) {
            Fit::Nowhere => self.latest_among(
                same_id.start..self.narrowed(same_id, response.day, |key| key.day).end,
                response,
            ),
            found => found,
        }
    }

    fn latest_among(&self, mut rest: Range<usize>, response: &OrderKey) -> Fit {
        let groups = std::iter::from_fn(|| {
            let last = self.keys[rest.clone()].last()?;
            let group = self.narrowed(rest.clone(), last.group(), OrderKey::group);
            rest.end = group.start;
            Some((last, group))
        });
        let mut fitting = groups.filter(|(order, _)| order.may_match(response));
        let Some((latest, group)) = fitting.next() else {
            return Fit::Nowhere;
        };
        if fitting
            .next()
            .is_some_and(|(other, _)| response.day.is_none() || other.day == latest.day)
        {
            Fit::Several
        } else if latest
            .day
            .zip(response.day)
            .is_some_and(|(sent, answered)| sent < answered)
        {
            Fit::EarlierDay(group)
        } else {
            Fit::SameDay(group)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(id: &str, members: &[&str], day: Option<i32>) -> OrderKey {
        OrderKey::new(
            id,
            members.iter().copied(),
            None,
            day.map(|day| Moment::on(Day(day))),
        )
    }

    #[test]
    fn a_response_finds_its_own_members_order_on_its_own_day_or_the_latest_before() {
        let orders = [
            key("1", &["A", "L"], Some(1)),
            key("1", &["A", "L"], Some(3)),
            key("1", &["B", "L"], Some(3)),
            key("2", &["A", "L"], Some(3)),
        ];
        let index = OrderIndex::new(orders.to_vec());
        let place = |order: usize| {
            index
                .place(&orders[order])
                .map(|place| place..place + 1)
                .unwrap()
        };
        for (response, fit) in [
            (key("1", &["b"], Some(3)), Fit::SameDay(place(2))),
            (key("1", &["A", "L"], Some(2)), Fit::EarlierDay(place(0))),
            (key("1", &["L"], Some(1)), Fit::SameDay(place(0))),
            (key("1", &["L"], Some(3)), Fit::Several),
            (key("1", &["A"], None), Fit::Several),
            (key("1", &["B"], None), Fit::SameDay(place(2))),
            (key("2", &[], None), Fit::SameDay(place(3))),
            (key("2", &["B", "L"], Some(3)), Fit::Nowhere),
            (key("2", &["A"], Some(2)), Fit::Nowhere),
        ] {
            assert_eq!(index.fit(&response), fit, "{response:?}");
        }
    }
}
