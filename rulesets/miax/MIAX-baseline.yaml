format: 1
id: MIAX-baseline
title: MIAX's rules from its launch, as later filings show them
exchange: MIAX
aliases: [XMIO, MIAX Options, Miami International Securities Exchange]
effective: 2012-12-07 # the exchange's launch
reconstructed: >-
  Rules 519 and 530 are read back from SR-MIAX-2014-20, and the other rules from SR-MIAX-2022-40. When each clause
  began is unknown, and some probably began after the launch.
sources:
  - title: Exhibit 5 of SR-MIAX-2014-20, for Rule 519 in its old numbering and Rule 530(d)
  - title: Exhibit 5 of SR-MIAX-2022-40, for Rules 308, 515, 516, 517, 529, 605 and 612
  - title: MarketsWiki, for the date of MIAX's launch

thresholds:
  zero_bid_offer: 0.10
  market_width: 5.00
  band_percent: 50%
  band_cap: 2.50
  low_bid: 0.25

clauses:
  # Rule 519, the order monitor
  - id: zero-bid-convert
    cite: 519(a)(1)
    summary: With no bid and the exchange offering at ${zero_bid_offer} or less, a market sell becomes a limit order at one minimum increment.
    when: [type is market, side is sell, nbb = 0, exchange_offer <= zero_bid_offer]
    then: convert
    new_price: min_increment

  - id: zero-bid-cancel
    cite: 519(a)(2)
    summary: With no bid and a national offer above ${zero_bid_offer}, a market sell is cancelled.
    when: [type is market, side is sell, nbb = 0, nbo > zero_bid_offer]
    then: cancel

  - id: wide-market
    cite: 519(b)(1)
    summary: A market order is rejected when the national quote is ${market_width} wide or more.
    when: [type is market, event is receipt, nbo - nbb >= market_width]
    then: reject

  - id: buy-band
    cite: 519(c)(1)
    summary: A limit buy is rejected when it is above the offer by at least the lesser of {band_percent} and ${band_cap}.
    when:
      - type is limit
      - side is buy
      - event is receipt
      - price >= nbo + min(band_cap, band_percent * nbo)
    then: reject

  - id: sell-band
    cite: 519(c)(1)
    summary: A limit sell is rejected when it is below the bid by at least the lesser of {band_percent} and ${band_cap}.
    when:
      - type is limit
      - side is sell
      - event is receipt
      - price <= nbb - min(band_cap, band_percent * nbb)
    then: reject

  # Rule 530, Limit Up-Limit Down
  - id: luld-reject
    cite: 530(d)(2)(i)
    summary: After the opening, an incoming market order is rejected while the stock is in a limit or straddle state.
    when:
      - type is market
      - event is receipt
      - phase in [open, halted]
      - luld in [limit, straddle]
    then: reject

  - id: luld-cancel
    cite: 530(d)(2)(ii)
    summary: After the opening, a waiting market order is cancelled while the stock is in a limit or straddle state.
    when:
      - type is market
      - event is reevaluation
      - phase in [open, halted]
      - luld in [limit, straddle]
    then: cancel

  # Fill-or-kill
  - id: fok-order-opening
    cite: 516(b)(2)
    summary: A fill-or-kill order is rejected in the opening.
    when:
      - type in [limit, market]
      - tif is fok
      - event is receipt
      - phase is opening
    then: reject

  - id: fok-order-unfilled
    cite: 515(f)
    summary: A fill-or-kill order that cannot trade in full at one price is cancelled.
    when:
      - type in [limit, market]
      - tif is fok
      - fillable is false
    then: cancel

  - id: fok-equote-opening
    cite: 517(a)(2)(v)
    summary: A fill-or-kill eQuote is rejected in the opening.
    when: [type is equote, tif is fok, event is receipt, phase is opening]
    then: reject

  - id: fok-equote-unfilled
    cite: 517(a)(2)(v)
    summary: A fill-or-kill eQuote that cannot trade in full at one price is cancelled.
    when: [type is equote, tif is fok, event is receipt, fillable is false]
    then: cancel

  - id: fok-facilitation
    cite: 308(c)(vi)(A)
    summary: An order under the facilitation exemption may not be fill-or-kill.
    when:
      - type in [limit, market]
      - tif is fok
      - event is receipt
      - facilitation is true
    then: reject

  # Timers
  - id: refresh-pause
    cite: 515(c)(3)(i)(E)
    summary: In a liquidity refresh pause, a same-side IOC or fill-or-kill limit order is cancelled unless it locks or crosses the opposite national quote.
    when:
      - type is limit
      - tif in [ioc, fok]
      - event is receipt
      - same_side_timer is refresh_pause
      - (side is buy and price < nbo) or (side is sell and price > nbb)
    then: cancel

  - id: route-timer-cancel
    cite: 529(b)(2)(iii)
    summary: In a route timer, a same-side IOC or fill-or-kill order or eQuote is cancelled.
    when:
      - type in [limit, market, equote]
      - tif in [ioc, fok]
      - event is receipt
      - same_side_timer is route_timer
    then: cancel

  - id: route-timer-reject
    cite: 529(b)(2)(iii)
    summary: In a route timer, a same-side auction-or-cancel order or eQuote is rejected.
    when:
      - type in [limit, market, equote]
      - tif is aoc
      - event is receipt
      - same_side_timer is route_timer
    then: reject

  # Market makers
  - id: appointed-class
    cite: 605(a)
    summary: A market maker may not enter market or good-till-cancelled orders in the classes to which it is appointed.
    when:
      - participant is market_maker
      - appointed is true
      - event is receipt
      - type is market or (type is limit and tif is gtc)
    then: reject

  - id: single-side-protection
    cite: 612.02(c)
    summary: Once single side protection trips, standard quotes and IOC and fill-or-kill eQuotes are blocked.
    when:
      - ssp_triggered is true
      - event is receipt
      - type is quote or (type is equote and tif in [ioc, fok])
    then: reject

  - id: sweep-equote-opening
    cite: 517(a)(2)(vi)
    summary: An intermarket sweep eQuote is rejected in the opening.
    when: [type is equote, iso is true, event is receipt, phase is opening]
    then: reject

  - id: penny-price
    cite: 516(b)(3)
    summary: A limit order priced in pennies is rejected in a class that is not eligible for them.
    when: [type is limit, event is receipt, off_increment is true]
    then: reject

exemptions:
  - id: monitor-hours
    cite: "519"
    summary: The price protections run from the end of the opening to the close, and not in a halt.
    when: phase is not open
    exempts: [519(a), 519(b), 519(c)]

  - id: extended-width
    cite: 519(b)(2)
    summary: Extended Market Width classes are exempt from the width check.
    when: extended_width is true
    exempts: [519(b)(1)]

  - id: low-bid-exemption
    cite: 519(c)(2)
    summary: The band does not apply to a limit sell when the bid is ${low_bid} or less.
    when: [side is sell, nbb <= low_bid]
    exempts: [sell-band]

  - id: sweep
    cite: 519(e)
    summary: The price protections do not apply to an intermarket sweep order.
    when: iso is true
    exempts: [519(a), 519(b), 519(c)]

substitutions:
  - id: singly-listed
    cite: 519(d)
    summary: In a singly listed series the exchange's own quote counts as the national one.
    when: singly_listed is true
    replace: { nbb: exchange_bid, nbo: exchange_offer }

situations:
  - id: zero-bid-sell
    cite: 519(a)
    summary: A market sell that meets no bid should be either converted or cancelled.
    when: [type is market, side is sell, nbb = 0]

acknowledged:
  - id: zero-bid-gap
    finding: gap
    about: zero-bid-sell
    when: [nbo <= zero_bid_offer, exchange_offer > zero_bid_offer]
    note: One sentence tests the exchange's own offer and the other the national offer, so neither reaches an order between the two.

readings:
  - id: receipt-only
    text: The zero-bid clauses and Rule 515(f) apply on receipt and on reevaluation, and Rule 530(d)(2)(ii) on reevaluation. Every other clause applies on receipt only.
    when: event is reevaluation

  - id: converted-orders
    text: The exception in Rule 530(d)(2)(ii) protects orders already converted, which are limit orders by then. A market order that is still unconverted is cancelled.
    clauses: [luld-cancel]
    when: [type is market, side is sell, event is reevaluation, luld is not normal, nbb = 0]

  - id: orders-only
    text: Rules 519 and 530 apply to orders, not to quotes or eQuotes.
    when: type is quote or type is equote

  - id: after-the-opening
    text: In Rule 530, "after the opening" takes in a halt.
    clauses: [luld-reject, luld-cancel]
    when: [type is market, luld is not normal, phase is halted]

  - id: rejection-first
    text: An order that is rejected on receipt is never there to be cancelled or converted. With no bid and an offer of ${market_width} or more, a market sell is rejected.
    clauses: [wide-market]
    when:
      [type is market, side is sell, event is receipt, phase is open, iso is false, extended_width is false, nbb = 0, nbo >= market_width]

  - id: zero-bid-silence
    text: With no bid, a national offer of ${zero_bid_offer} or less and the exchange's own offer above that, the rule is silent. The order is neither converted nor cancelled.
    clauses: [zero-bid-convert, zero-bid-cancel]
    when: [type is market, side is sell, phase is open, iso is false, singly_listed is false, nbb = 0, nbo <= zero_bid_offer, exchange_offer > zero_bid_offer]

  - id: forbidden-is-rejected
    text: What a rule forbids or blocks (Rules 308, 605 and 612) counts as rejected.
    clauses: [fok-facilitation, appointed-class, single-side-protection]

  - id: own-quote-everywhere
    text: In a singly listed series the exchange's own quote stands in for the national one in every clause, not only in Rule 519.
    clauses: [singly-listed]
    when: [singly_listed is true, same_side_timer is refresh_pause]

  - id: facts-taken-as-given
    text: Whether an order can be filled at once, is part of a facilitation, is priced in pennies that its class does not allow, or meets a running timer depends on the order book or on a circular. Each is taken as given, and is not checked against the prices.
    when: fillable is false or facilitation is true or off_increment is true or same_side_timer is not none

  - id: fillable-unless-told
    text: A fill-or-kill order or eQuote is taken to be fillable at once, unless we are told that it is not. That is not worked out from its price.
    clauses: [fok-order-unfilled, fok-equote-unfilled]
    when: [tif is fok, fillable is true]

  - id: fill-or-kill-at-market
    text: Rules 515(f) and 516(b)(2) define fill-or-kill as a kind of limit order. A market order that is marked so is held to the same clauses.
    clauses: [fok-order-opening, fok-order-unfilled, fok-facilitation]
    when: [type is market, tif is fok]

  - id: luld-pilot
    text: In 2014 Rule 530 was worded for a pilot period, whose dates the sources do not give. It is applied on every date.
    clauses: [luld-reject, luld-cancel]

  - id: single-side-start
    text: Single side protection was to start on 2018-02-12 (Regulatory Circular 2018-04), so its clause is doubtful before that day. It is applied on every date.
    clauses: [single-side-protection]

  - id: penny-quotes
    text: Rule 604(b)(1) requires quotes to be in the minimum increments, and does not say what becomes of one that is not. That is not modelled.
    when: ["type in [quote, equote]", off_increment is true]

  - id: no-execution
    text: Execution needs an order book and is not modelled. That leaves out matching, routing, the tick collar of Rule 515(c)(1), and the cancelling of what an IOC order, an ISO or a sweep eQuote leaves unfilled.
    cancels_for: [price, protection]

  - id: types-available
    text: Under Rules 516 and 517, circulars decide which kinds of order and quote are available. Every kind that the rules define is taken to be.

  - id: timed-interest
    text: Rules 516 and 517 reject opening-only and auction-or-cancel interest outside its event. The sources do not define those periods, so that is not modelled.
    when: tif is opg or tif is aoc
    rejects_for: [tif]

reasons:
  price: [buy-band, sell-band]
  protection: [519(a), 519(b), 519(c)]
  width: [wide-market]
  zero_bid: [519(a)]
  luld: [530(d)]
  increment: [penny-price]
  tif: [fok-order-opening, fok-order-unfilled, fok-equote-opening, fok-equote-unfilled, fok-facilitation, refresh-pause,
        route-timer-cancel, route-timer-reject, appointed-class]
  timer: [refresh-pause, 529(b)]
  market_maker: [appointed-class]
  single_side: [single-side-protection]
  sweep: [sweep-equote-opening]
  facilitation: [fok-facilitation]

not_modelled:
  - { date: 2014-05-20, filing: SR-MIAX-2014-17, rules: [515, 519, 529], change: "Amends Rules 515, 519 and 529 (79 FR 32799)" }
  - { date: 2014-09-22, change: "Prices above $1,999.99 are rejected (Regulatory Circular 2014-68)", when: price > 1999.99, rejects_for: [price, protection] }
  - { date: 2015-01-08, filing: SR-MIAX-2015-03, rules: [519A], change: "Adds Rule 519A, the Risk Protection Monitor (80 FR 4605)" }
  - { date: 2017-02-23, filing: SR-MIAX-2017-09, rules: [519], change: "Amends Rule 519 (82 FR 12656)" }
  - { date: 2017-07-13, filing: SR-MIAX-2017-34, rules: [515A, 518, 519A], change: "Amends Rules 515A, 518 and 519A (82 FR 36023)" }
  - { date: 2018-02-12, rules: [612], change: "Single side protection was due to start (Regulatory Circular 2018-04)" }
  - date: 2018-11-09
    filing: SR-MIAX-2018-34
    rules: [517, 519, 519A]
    change: Amends Rules 517, 519 and 519A (83 FR 58642)
  - date: 2019-07-01
    at_the_latest: true
    rules: [515]
    change: Amends Rule 515 (84 FR 31368, published 2019-07-01)
  - { date: 2019-10-16, filing: SR-MIAX-2019-44, rules: [530], change: Makes pilot provisions of Rule 530 permanent }
  - date: 2022-03-09
    filing: SR-MIAX-2021-58
    rules: [532]
    change: Rule 532 goes live, and limits a put's price to its strike plus an amount that we do not know (filed 2021-11-16; approved at 87 FR 13339)
  - date: 2022-07-12
    change: Members may set their own zero-bid threshold, by default $0.10 (Regulatory Circular 2022-41)
    when: [type is market, side is sell, nbb = 0]
  - { date: 2023-12-28, at_the_latest: true, rules: [519], change: Special order monitor settings for some symbols (alert of 2023-12-28) }
  - { date: 2026-01-02, rules: [519], change: "Special order monitor settings for some symbols, for the first quarter (alert of 2025-12-26)" }

examples:
  # The four worked examples of paragraph (c)(1), each with the cent beside it
  - { order: { side: buy, price: 6.00, nbo: 4.00 }, outcome: reject, cites: [519(c)(1)], note: in the filing }
  - { order: { side: buy, price: 5.99, nbo: 4.00 }, outcome: accept }
  - { order: { side: sell, price: 2.00, nbb: 4.00 }, outcome: reject, cites: [519(c)(1)], note: in the filing }
  - { order: { side: sell, price: 2.01, nbb: 4.00 }, outcome: accept }
  - { order: { side: buy, price: 14.50, nbo: 12.00 }, outcome: reject, note: in the filing }
  - { order: { side: buy, price: 14.49, nbo: 12.00 }, outcome: accept }
  - { order: { side: sell, price: 9.50, nbb: 12.00 }, outcome: reject, note: in the filing }
  - { order: { side: sell, price: 9.51, nbb: 12.00 }, outcome: accept }
  # The low bid
  - { order: { side: sell, price: 0.01, nbb: 0.25 }, outcome: accept }
  - { order: { side: sell, price: 0.13, nbb: 0.26 }, outcome: reject }
  # No bid
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.10 }, outcome: convert, cites: [519(a)(1)] }
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.11 }, outcome: cancel, cites: [519(a)(2)] }
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.11, event: reevaluation }, outcome: cancel }
  - { order: { side: sell, type: market, nbb: 0.01, nbo: 0.10 }, outcome: accept, flags: [] }
  - { order: { side: sell, type: market, nbb: 0.01, nbo: 0.11 }, outcome: accept, flags: [] }
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.10, exchange_offer: 0.11 }, outcome: accept, flags: [gap] }
  # Width
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 6.00 }, outcome: reject, cites: [519(b)(1)] }
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 5.99 }, outcome: accept }
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 6.00, extended_width: true }, outcome: accept }
  - { order: { side: sell, type: market, nbb: 0, nbo: 5.00 }, outcome: reject, cites: [519(b)(1)] }
  # Hours, sweeps and singly listed series
  - { order: { side: buy, price: 6.00, nbo: 4.00, phase: halted }, outcome: accept }
  - { order: { side: buy, price: 6.00, nbo: 4.00, iso: true }, outcome: accept }
  - { order: { side: buy, price: 6.00, nbo: 4.00, exchange_offer: 4.01, singly_listed: true }, outcome: accept }
  - { order: { side: buy, price: 6.00, nbo: 4.00, exchange_offer: 4.01 }, outcome: reject }
  # Rule 530
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 1.05, luld: limit }, outcome: reject, cites: [530(d)(2)(i)] }
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 1.05, luld: limit, phase: pre_open }, outcome: accept }
  - { order: { side: buy, type: market, luld: straddle, event: reevaluation }, outcome: cancel, cites: [530(d)(2)(ii)] }
  - { order: { side: sell, price: 0.01, nbb: 0, luld: straddle, event: reevaluation }, outcome: accept }
  # Fill-or-kill
  - { order: { side: buy, price: 1.00, nbo: 1.00, tif: fok }, outcome: accept }
  - { order: { side: buy, price: 1.00, nbo: 1.00, tif: fok, phase: opening }, outcome: reject, cites: [516(b)(2)] }
  - { order: { side: buy, price: 1.00, nbo: 1.00, tif: fok, fillable: false }, outcome: cancel, cites: [515(f)] }
  - { order: { side: buy, price: 1.00, nbo: 1.00, tif: fok, facilitation: true }, outcome: reject, cites: [308(c)(vi)(A)] }
  - { order: { side: buy, price: 1.00, nbo: 1.00, facilitation: true }, outcome: accept }
  - { order: { type: equote, tif: fok }, outcome: accept }
  - { order: { type: equote, tif: fok, phase: opening }, outcome: reject, cites: [517(a)(2)(v)] }
  - { order: { type: equote, tif: fok, fillable: false }, outcome: cancel, cites: [517(a)(2)(v)] }
  # Timers
  - { order: { side: buy, price: 0.99, nbo: 1.00, tif: ioc, same_side_timer: refresh_pause }, outcome: cancel, cites: [515(c)(3)(i)(E)] }
  - { order: { side: buy, price: 1.00, nbo: 1.00, tif: ioc, same_side_timer: refresh_pause }, outcome: accept }
  - { order: { side: sell, price: 1.01, nbb: 1.00, tif: fok, same_side_timer: refresh_pause }, outcome: cancel }
  - { order: { side: sell, price: 1.00, nbb: 1.00, tif: fok, same_side_timer: refresh_pause }, outcome: accept }
  - { order: { type: equote, tif: fok, same_side_timer: route_timer }, outcome: cancel, cites: [529(b)(2)(iii)] }
  - { order: { type: equote, tif: aoc, same_side_timer: route_timer }, outcome: reject, cites: [529(b)(2)(iii)] }
  - { order: { side: buy, price: 1.00, nbo: 1.00, same_side_timer: route_timer }, outcome: accept }
  # Market makers
  - { order: { side: buy, type: market, participant: market_maker, appointed: true }, outcome: reject, cites: [605(a)] }
  - { order: { side: buy, price: 1.00, nbo: 1.00, tif: gtc, participant: market_maker, appointed: true }, outcome: reject }
  - { order: { side: buy, price: 1.00, nbo: 1.00, participant: market_maker, appointed: true }, outcome: accept }
  - { order: { type: quote, ssp_triggered: true }, outcome: reject, cites: [612.02(c)] }
  - { order: { type: equote, tif: opg, ssp_triggered: true }, outcome: accept }
  - { order: { type: equote, iso: true, phase: opening }, outcome: reject, cites: [517(a)(2)(vi)] }
  - { order: { type: equote, iso: true }, outcome: accept }
  # Pennies
  - { order: { side: buy, price: 3.01, nbo: 3.10, off_increment: true }, outcome: reject, cites: [516(b)(3)] }
  - { order: { side: buy, price: 3.01, nbo: 3.10 }, outcome: accept }
