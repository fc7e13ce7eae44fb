//! How far through the quote an order is priced.

use super::{Amount, Fact, Order, Schema, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Buy,
    Sell,
}

/// An order against the quote that it would trade with.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Through {
    pub side: Side,
    pub quote: Amount,
    /// Above the offer for a buy, and below the bid for a sell. It is negative for an order that would not trade.
    pub by: Amount,
}

/// The facts that place an order in its market.
#[derive(Clone, Copy)]
pub struct Market<'a> {
    schema: &'a Schema,
    side: &'a Fact,
    buy: Value,
    sell: Value,
    pub price: &'a Fact,
    pub bid: &'a Fact,
    pub offer: &'a Fact,
}

impl<'a> Market<'a> {
    pub fn of(schema: &'a Schema) -> Option<Self> {
        let side = schema.find("side")?;

        let (bid, offer) = schema.market()?;

        Some(Self {
            schema,
            side,
            buy: side.parse("buy").ok()?,
            sell: side.parse("sell").ok()?,
            price: schema.find("price")?,
            bid,
            offer,
        })
    }

    /// The one that an order on that side would trade with.
    pub fn quote(self, side: Side) -> &'a Fact {
        match side {
            Side::Buy => self.offer,
            Side::Sell => self.bid,
        }
    }

    #[inline]
    pub fn through(self, order: &Order) -> Option<Through> {
        let is_buy = order.get(self.side)? == self.buy;
        let side = if is_buy { Side::Buy } else { Side::Sell };
        let price = order.number(self.price)?;
        let quote = order.number(self.quote(side))?;
        let by = match side {
            Side::Buy => Amount(price.0 - quote.0),
            Side::Sell => Amount(quote.0 - price.0),
        };
        Some(Through { side, quote, by })
    }

    /// A limit order for one contract at the quote, in a market that is a cent wide.
    pub fn order_at(self, side: Side, quote: Amount) -> Option<Order> {
        let mut order = Order::default();
        let cent = Amount::CENT.0;
        let (word, bid, offer) = match side {
            Side::Buy => (self.buy, quote.0 - cent, quote.0),
            Side::Sell => (self.sell, quote.0, quote.0 + cent),
        };
        order.set(self.side, word);
        for (fact, amount) in [(self.price, quote.0), (self.bid, bid), (self.offer, offer)] {
            order.set(fact, Value::Number(Amount(amount)));
        }
        order.set(self.schema.find("quantity")?, Value::Number(Amount::ONE));
        order.completed(self.schema).ok()
    }
}
