# A made-up filing, to show the format. No exchange has filed it.
format: 1
id: EXAMPLE-2024-01
title: Widens the market-order check for dear options
amends: SR-MIAX-2022-40
effective: 2024-03-01

thresholds:
  dear_bid: 50.00
  dear_width: 10%

clauses:
  - id: wide-market # replaces the inherited clause of this id
    cite: 519(a)(2)(i)
    summary: A market order is rejected when the quote is ${market_width} wide, or {dear_width} of a bid above ${dear_bid}.
    when:
      - type is market
      - event is receipt
      - nbo - nbb >= market_width
      - nbb <= dear_bid or nbo - nbb >= dear_width * nbb
    then: reject

examples:
  - { order: { side: buy, type: market, nbb: 80.00, nbo: 88.00 }, outcome: reject, cites: [519(a)(2)(i)] }
  - { order: { side: buy, type: market, nbb: 80.00, nbo: 87.99 }, outcome: accept }
  - { order: { side: buy, type: market, nbb: 50.00, nbo: 55.00 }, outcome: reject }
