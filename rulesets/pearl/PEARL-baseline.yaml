format: 1
id: PEARL-baseline
title: PEARL's Rule 519(a) from its launch, as a later filing shows it
exchange: PEARL
aliases: [MPRL, MIAX PEARL, MIAX PEARL Options]
effective: 2017-02-06 # the exchange's launch
reconstructed: Rule 519(a) is read back from the PEARL-519 exhibit's deleted and unchanged text. When each clause began is unknown.
sources:
  - title: Exhibit 5 of a filing that amends MIAX PEARL Rule 519 (no date or file number)

thresholds:
  zero_bid_offer: 0.10
  market_width: 5.00
  band_percent: 50%
  band_cap: 2.50
  minimum_crossing: 0.25

clauses:
  - id: zero-bid-convert
    cite: 519(a)(1)(i)
    summary: With no bid and the exchange offering at ${zero_bid_offer} or less, an EEM's market sell becomes a limit order at one minimum increment.
    when: [type is market, side is sell, participant is eem, nbb = 0, exchange_offer <= zero_bid_offer]
    then: convert
    new_price: min_increment

  - id: zero-bid-cancel
    cite: 519(a)(1)(ii)
    summary: With no bid and a national offer above ${zero_bid_offer}, an EEM's market sell is cancelled.
    when: [type is market, side is sell, participant is eem, nbb = 0, nbo > zero_bid_offer]
    then: cancel

  - id: wide-market
    cite: 519(a)(2)(i)
    summary: An EEM's market order is rejected when the national quote is ${market_width} wide or more.
    when: [type is market, participant is eem, event is receipt, nbo - nbb >= market_width]
    then: reject

  - id: buy-band
    cite: 519(a)(3)
    summary: A limit buy is rejected when it is above the offer by at least the lesser of ${band_cap} and {band_percent}, with a floor of ${minimum_crossing}.
    when:
      - type is limit
      - side is buy
      - event is receipt
      - price >= nbo + min(band_cap, max(minimum_crossing, band_percent * nbo))
    then: reject

  - id: sell-band
    cite: 519(a)(3)
    summary: A limit sell is rejected when it is below the bid by at least the lesser of ${band_cap} and {band_percent}, with a floor of ${minimum_crossing}.
    when:
      - type is limit
      - side is sell
      - event is receipt
      - price <= nbb - min(band_cap, max(minimum_crossing, band_percent * nbb))
    then: reject

exemptions:
  - id: monitor-hours
    cite: 519(a)
    summary: The price protections run from the end of the opening to the close, and not in a halt.
    when: phase is not open
    exempts: [519(a)]

  - id: extended-width
    cite: 519(a)(2)(ii)
    summary: Extended Market Width classes are exempt from the width check.
    when: extended_width is true
    exempts: [519(a)(2)(i)]

situations:
  - id: zero-bid-sell
    cite: 519(a)(1)
    summary: An EEM's market sell that meets no bid should be either converted or cancelled.
    when: [type is market, side is sell, participant is eem, nbb = 0]

acknowledged:
  - id: zero-bid-gap
    finding: gap
    about: zero-bid-sell
    when: [nbo <= zero_bid_offer, exchange_offer > zero_bid_offer]
    note: One sentence tests the exchange's own offer and the other the national offer, so neither reaches an order between the two.

readings:
  - id: paragraph-a-only
    text: Only Rule 519(a) is modelled for PEARL. Nothing is assumed about its size limit, its treatment of intermarket sweep orders, or its other rules.

  - id: minimum-crossing
    text: Before PEARL-519, Rule 519(a)(3) had a "minimum crossing price" of ${minimum_crossing}. We read it to mean that an order was rejected only if it crossed the quote by at least that much. One of its examples suggests instead that only an order priced at ${minimum_crossing} or more was rejected. If so, PEARL-519 changes more. It newly rejects a sell at $0.20 against a bid of $1.00, and newly allows a buy at $0.30 against an offer of $0.10.
    clauses: [buy-band, sell-band]
    when:
      - type is limit
      - >-
        (side is sell and price <= nbb - band_percent * nbb and price > nbb - minimum_crossing) or
        (side is sell and price <= nbb - band_percent * nbb and price > nbb - band_cap and price < minimum_crossing) or
        (side is buy and price >= nbo + band_percent * nbo and price >= minimum_crossing and price < nbo + minimum_crossing)

  - id: receipt-only
    text: The zero-bid clauses apply on receipt and on reevaluation. Every other clause applies on receipt only.
    when: event is reevaluation

  - id: orders-only
    text: Rule 519 applies to orders, not to quotes or eQuotes.
    when: type is quote or type is equote

  - id: rejection-first
    text: An order that is rejected on receipt is never there to be cancelled or converted. With no bid and an offer of ${market_width} or more, a market sell is rejected.
    clauses: [wide-market]
    when:
      [type is market, side is sell, participant is eem, event is receipt, phase is open, extended_width is false, nbb = 0, nbo >= market_width]

  - id: zero-bid-silence
    text: With no bid, a national offer of ${zero_bid_offer} or less and the exchange's own offer above that, the rule is silent. The order is neither converted nor cancelled.
    clauses: [zero-bid-convert, zero-bid-cancel]
    when: [type is market, side is sell, participant is eem, phase is open, nbb = 0, nbo <= zero_bid_offer, exchange_offer > zero_bid_offer]

not_modelled:
  - { date: 2022-06-01, change: Adds a limit on the price of a put (alert of 2022-05-19) }
  - { date: 2024-01-09, change: Wider market-width limits for some symbols (alert of 2024-01-08), when: [type is market, nbo - nbb >= market_width] }
  - { date: 2026-01-02, change: "Wider market-width limits for some symbols, for the first quarter (alert of 2025-12-26)", when: [type is market, nbo - nbb >= market_width] }

reasons:
  price: [519(a)(3)]
  protection: [519(a)]
  width: [519(a)(2)]
  zero_bid: [519(a)(1)]

examples:
  # The six worked examples of the deleted paragraph (a)(3), each with the cent beside it
  - { order: { side: buy, price: 6.00, nbo: 4.00 }, outcome: reject, cites: [519(a)(3)], note: in the filing }
  - { order: { side: buy, price: 5.99, nbo: 4.00 }, outcome: accept }
  - { order: { side: sell, price: 2.00, nbb: 4.00 }, outcome: reject, cites: [519(a)(3)], note: in the filing }
  - { order: { side: sell, price: 2.01, nbb: 4.00 }, outcome: accept }
  - { order: { side: buy, price: 14.50, nbo: 12.00 }, outcome: reject, note: in the filing }
  - { order: { side: buy, price: 14.49, nbo: 12.00 }, outcome: accept }
  - { order: { side: sell, price: 9.50, nbb: 12.00 }, outcome: reject, note: in the filing }
  - { order: { side: sell, price: 9.51, nbb: 12.00 }, outcome: accept }
  - { order: { side: buy, price: 0.15, nbo: 0.10 }, outcome: accept, note: in the filing }
  - { order: { side: buy, price: 0.75, nbo: 0.50 }, outcome: reject, note: in the filing }
  - { order: { side: buy, price: 0.74, nbo: 0.50 }, outcome: accept }
  # The floor
  - { order: { side: buy, price: 0.35, nbo: 0.10 }, outcome: reject }
  - { order: { side: buy, price: 0.34, nbo: 0.10 }, outcome: accept }
  - { order: { side: sell, price: 0.05, nbb: 0.30 }, outcome: reject }
  - { order: { side: sell, price: 0.06, nbb: 0.30 }, outcome: accept }
  # No bid
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.10 }, outcome: convert, cites: [519(a)(1)(i)] }
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.11 }, outcome: cancel, cites: [519(a)(1)(ii)] }
  - { order: { side: sell, type: market, nbb: 0.01, nbo: 0.10 }, outcome: accept, flags: [] }
  - { order: { side: sell, type: market, nbb: 0.01, nbo: 0.11 }, outcome: accept, flags: [] }
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.10, exchange_offer: 0.11 }, outcome: accept, flags: [gap] }
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.11, participant: market_maker }, outcome: accept, flags: [] }
  # Width and hours
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 6.00 }, outcome: reject, cites: [519(a)(2)(i)] }
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 5.99 }, outcome: accept }
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 6.00, extended_width: true }, outcome: accept }
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 6.00, participant: market_maker }, outcome: accept }
  - { order: { side: buy, price: 6.00, nbo: 4.00, phase: halted }, outcome: accept }
