# The inputs that rulesets may read. A ruleset adds its own under the same `facts` key.
facts:
  side:
    title: Side
    values: [buy, sell]
    label: the order
    phrases: { buy: a buy, sell: a sell }
    adjectives: { buy: buy, sell: sell }
    help: Buy or sell.

  price:
    title: Limit price
    kind: dollars
    label: the limit price
    help: The limit price.
    zero: refused
    zero_missing_for: { type: market }
    usual: 1.00

  type:
    title: Type
    values: [limit, market, equote, quote]
    label: it
    phrases: { limit: a limit order, market: a market order, equote: an eQuote, quote: a standard quote }
    nouns: { limit: limit order, market: market order, equote: eQuote, quote: standard quote }
    help: An order, or a market maker's quote or eQuote.
    implied_by: { price: limit }

  quantity:
    title: Contracts
    kind: contracts
    label: the quantity
    help: The number of contracts.
    signed: true
    zero: refused
    usual: 10

  nbb:
    title: National best bid
    kind: dollars
    label: the national best bid
    short: bid
    help: The national best bid. Zero is a real bid, unless the offer is zero too.
    usual: 1.00

  nbo:
    title: National best offer
    kind: dollars
    label: the national best offer
    short: offer
    help: The national best offer. Zero means that there is none.
    zero: missing
    zero_pair: nbb
    usual: 1.05

  exchange_bid:
    title: Exchange's own bid
    kind: dollars
    label: the exchange's own bid
    short: exchange's bid
    help: The exchange's own best bid.
    default_from: nbb
    default_phrase: the exchange bidding at the national best bid
    assume: exchange_bid <= nbb

  exchange_offer:
    title: Exchange's own offer
    kind: dollars
    label: the exchange's own offer
    short: exchange's offer
    help: The exchange's own best offer.
    default_from: nbo
    default_phrase: the exchange offering at the national best offer
    zero: missing
    zero_pair: exchange_bid
    assume: exchange_offer >= nbo

  phase:
    title: Trading phase
    values: [pre_open, opening, open, halted, closed]
    label: the market
    phrases: { pre_open: not yet open, opening: in its opening }
    help: The trading phase. With a time of day it follows New York's clock.
    default: open
    default_phrase: an open market
    # An assumption: 16:15 is the latest close of any class. Holidays and early closes are not known.
    clock:
      - { before: "09:30", value: pre_open, outside_hours: true }
      - { from: "16:15", value: closed, outside_hours: true }

  event:
    title: Event
    values: [receipt, reevaluation]
    label: the check
    phrases: { receipt: on receipt, reevaluation: on reevaluation }
    qualifiers: { reevaluation: on reevaluation }
    help: Whether the order is arriving, or is being looked at again.
    default: receipt
    default_phrase: a new order
    default_is_known: true

  participant:
    title: Sender
    values: [eem, market_maker]
    label: the sender
    phrases: { eem: an Electronic Exchange Member, market_maker: a market maker }
    qualifiers: { eem: from an Electronic Exchange Member, market_maker: from a market maker }
    help: Who sent it, an Electronic Exchange Member (EEM) or a market maker.
    default: eem
    default_phrase: a sender that is not a market maker

  tif:
    title: Time in force
    values: [day, gtc, ioc, fok, opg, aoc]
    label: the time in force
    phrases: &times_in_force
      day: day
      gtc: good-till-cancelled
      ioc: immediate-or-cancel
      fok: fill-or-kill
      opg: opening-only
      aoc: auction-or-cancel
    adjectives: *times_in_force
    help: The time in force.
    default: day
    default_phrase: a day order

  luld:
    title: Stock's LULD state
    values: [normal, limit, straddle]
    label: the underlying stock
    phrases: { normal: trading normally, limit: in a limit state, straddle: in a straddle state }
    help: The underlying stock's Limit Up-Limit Down state.
    default: normal
    default_phrase: a stock that is trading normally

  max_size:
    title: Size limit
    kind: contracts
    values: ["off"]
    label: the size limit
    help: The member's size limit, or else the exchange's default. `off` if it is disabled.
    default: "off"
    default_phrase: no size limit
    default_note:
      quantity: No size limit was applied, since `max_size` is not given. Members and circulars set it.
    usual: 100

  min_increment:
    title: Minimum increment
    kind: dollars
    label: one minimum increment
    short: minimum increment
    help: The minimum trading increment, which is the price of a converted order.
    zero: refused
    usual: 0.01

  iso:
    title: Intermarket sweep (ISO)
    kind: boolean
    phrases: { "true": it is marked as an intermarket sweep (ISO), "false": it is not an intermarket sweep (ISO) }
    qualifiers: { "true": marked as a sweep (ISO) }
    help: Marked as an intermarket sweep.
    default: "false"
    default_phrase: no intermarket sweep (ISO)

  extended_width:
    title: Extended width class
    kind: boolean
    phrases: { "true": the class is an Extended Market Width class, "false": the class is not an Extended Market Width class }
    qualifiers: { "true": in an Extended Market Width class }
    help: A circular lists the class as an Extended Market Width class.
    default: "false"
    default_phrase: a class without an extended width

  singly_listed:
    title: Singly listed
    kind: boolean
    phrases: { "true": the series is singly listed, "false": the series is not singly listed }
    qualifiers: { "true": in a singly listed series }
    help: The series trades on this exchange alone.
    default: "false"
    default_phrase: a series that other exchanges list too

  appointed:
    title: Appointed class
    kind: boolean
    phrases: { "true": the class is the market maker's own, "false": the class is not the market maker's own }
    help: The market maker is appointed to the class.
    default: "false"
    default_phrase: a class that is not the market maker's own

  facilitation:
    title: Facilitation
    kind: boolean
    phrases: { "true": it is part of an exempt facilitation, "false": it is no part of an exempt facilitation }
    help: The order is under the firm facilitation exemption from position limits.
    default: "false"
    default_phrase: no exempt facilitation

  ssp_triggered:
    title: Single side protection
    kind: boolean
    phrases: { "true": single side protection has tripped, "false": single side protection has not tripped }
    help: The market maker's single side protection has tripped on this side of this option.
    default: "false"
    default_phrase: single side protection not tripped

  off_increment:
    title: Ineligible penny price
    kind: boolean
    phrases: { "true": the price is in pennies that the class does not allow, "false": the class allows the price's increment }
    help: The price is in one-cent steps, in a class that is not eligible for them.
    default: "false"
    default_phrase: a price in an allowed increment

  fillable:
    title: Fillable at once
    kind: boolean
    phrases: { "true": it can be filled whole at one price, "false": it cannot be filled whole at one price }
    help: The exchange is at the NBBO and can fill the whole order at one price.
    default: "true"
    default_phrase: an order that can be filled at once

  same_side_timer:
    title: Same-side timer
    values: [none, refresh_pause, route_timer]
    label: the timer on its side
    phrases: { refresh_pause: a liquidity refresh pause, route_timer: a route timer }
    help: A timer that is running on the order's side of the market.
    default: none
    default_phrase: no timer running on its side

# These come from the order's option series. Each gives way to a ruleset's own fact or threshold of the same name.
series:
  right:
    title: Call or put
    values: [call, put]
    label: the option
    phrases: { call: a call, put: a put }
    help: Whether the option is a call or a put. A symbol gives it.

  strike:
    title: Strike
    kind: dollars
    label: the strike
    help: The option's strike price. A symbol gives it.
    usual: 50.00
