format: 1
id: SR-MIAX-2014-20
title: Adds a limit on order size, and renumbers Rule 519
exchange: MIAX
amends: MIAX-baseline
filed: 2014-05-22
effective: 2014-05-22
uncertain:
  until: 2014-06-21
  why: We assume the usual 30-day operative delay from filing. No source shows whether the SEC waived it.
reprints: ["519", 530(d)]
sources:
  - title: Release No. 34-72291, 79 FR 32797 (June 6, 2014)
    url: https://regulations.justia.com/regulations/fedreg/2014/06/06/2014-13107.html
  - title: Exhibit 5 of SR-MIAX-2014-20

text_changes:
  - { cite: "519", change: "Groups the old paragraphs (a) to (c) under a new (a), on prices, as (a)(1) to (a)(3), and updates two cross-references." }
  - { cite: 519(b), change: "Adds a new paragraph (b): a limit on order size, which a member may set or disable for the whole firm, with a default set by a circular that we do not have. Sweeps (ISOs) are not exempt from it." }
  - { cite: 519(d), change: "Moves the former (d), on singly listed series, to Interpretation .01." }
  - { cite: 519(e), change: "Moves the former (e), the exemption for ISOs, to Interpretation .02, and adds words that confine it to the price protections of (a)." }
  - { cite: 530(d), change: "Reprints the paragraph and deletes nothing. Our copy has lost most underlining, so we cannot tell whether it adds any words." }

renumber:
  519(a): 519(a)(1)
  519(a)(1): 519(a)(1)(i)
  519(a)(2): 519(a)(1)(ii)
  519(b)(1): 519(a)(2)(i)
  519(b)(2): 519(a)(2)(ii)
  519(c)(1): 519(a)(3)(i)
  519(c)(2): 519(a)(3)(ii)
  519(d): "519.01"

clauses:
  - id: size-limit
    cite: 519(b)
    summary: An order larger than the member's size limit, or else the exchange's default one, is rejected. A member may disable the limit.
    when:
      - type in [limit, market]
      - event is receipt
      - quantity > max_size
    then: reject

# Both now name paragraph (a), which leaves the size limit outside them.
exemptions:
  - id: monitor-hours
    cite: 519(a)
    summary: The price protections run from the end of the opening to the close, and not in a halt.
    when: phase is not open
    exempts: [519(a)]

  - id: sweep
    cite: "519.02"
    summary: An intermarket sweep order is exempt from the price protections.
    when: iso is true
    exempts: [519(a)]

readings:
  - id: size-limit-always
    text: The trading hours in Rule 519(a) confine only its price protections. The size limit applies at all hours, in a halt, and to intermarket sweep orders.
    clauses: [size-limit]
    when: [quantity > max_size, phase is not open or iso is true]

  - id: prevented-is-rejected
    text: An order that the size limit keeps from trading or resting counts as rejected.
    when: ["type in [limit, market]", event is receipt, quantity > max_size]

reasons:
  size: [size-limit]

examples:
  # The four worked examples of paragraph (a)(3)(i)
  - { order: { side: buy, price: 6.00, nbo: 4.00 }, outcome: reject, cites: [519(a)(3)(i)], note: in the filing }
  - { order: { side: sell, price: 2.00, nbb: 4.00 }, outcome: reject, cites: [519(a)(3)(i)], note: in the filing }
  - { order: { side: buy, price: 14.50, nbo: 12.00 }, outcome: reject, note: in the filing }
  - { order: { side: sell, price: 9.50, nbb: 12.00 }, outcome: reject, note: in the filing }
  # The size limit
  - { order: { side: buy, price: 1.00, nbo: 1.00, quantity: 101, max_size: 100 }, outcome: reject, cites: [519(b)] }
  - { order: { side: buy, price: 1.00, nbo: 1.00, quantity: 100, max_size: 100 }, outcome: accept }
  - { order: { side: buy, price: 1.00, nbo: 1.00, quantity: 101, max_size: "off" }, outcome: accept }
  - { order: { side: buy, price: 9.00, nbo: 1.00, quantity: 101, max_size: 100, iso: true }, outcome: reject, cites: [519(b)] }
  - { order: { side: buy, price: 9.00, nbo: 1.00, quantity: 101, max_size: 100, phase: halted }, outcome: reject, cites: [519(b)] }
  # The new numbers
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.10 }, outcome: convert, cites: [519(a)(1)(i)] }
  - { order: { side: sell, type: market, nbb: 0, nbo: 0.11 }, outcome: cancel, cites: [519(a)(1)(ii)] }
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 6.00 }, outcome: reject, cites: [519(a)(2)(i)] }
  - { order: { side: buy, type: market, nbb: 1.00, nbo: 6.00, extended_width: true }, outcome: accept }
  - { order: { side: buy, price: 9.00, nbo: 1.00, iso: true }, outcome: accept }
  - { order: { side: buy, price: 9.00, nbo: 1.00, phase: pre_open }, outcome: accept }
