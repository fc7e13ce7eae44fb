format: 1
id: SR-MIAX-2022-40
title: Removes the fill-or-kill order and the fill-or-kill eQuote
exchange: MIAX
amends: SR-MIAX-2019-41
filed: 2022-10-27
effective: 2022-10-27
uncertain:
  until: 2022-11-26
  why: We assume the usual 30-day operative delay from filing. No source shows whether the SEC waived it.
live:
  date: 2022-07-07
  at_the_latest: true
  note: We infer that from a MIAX reminder of 2022-07-07, which removes fill-or-kill from the FIX interface and calls it already deprecated. We do not know whether such orders were then rejected, or whether eQuotes were affected. Rule 516 provides for a circular when an order type ceases to be available, and we have not seen one.
reprints: [308(c)(vi), "515", "516", "517", 529(b)(2)(iii), 605(a), 612.02(c)]
sources:
  - title: Release No. 34-96201, 87 FR 67098 (November 7, 2022)
    url: https://regulations.justia.com/regulations/fedreg/2022/11/07/2022-24145.html
  - title: Exhibit 5 of SR-MIAX-2022-40 (our copy bears no file number, and is identified by its subject)
  - title: MIAX reminder of 2022-07-07, as republished by Mondo Visione
    url: https://mondovisione.com/media-and-resources/news/miax-options-exchange-reminder-of-announced-system-enhancements/

text_changes:
  - { cite: 308(c)(vi), change: "Deletes (A), the bar on fill-or-kill in a facilitation, and makes (B) the new (A)." }
  - { cite: 515(c)(1), change: "Deletes the pointer to the handling of fill-or-kill orders." }
  - { cite: 515(c)(3)(i)(E), change: "Deletes fill-or-kill from the orders that a liquidity refresh pause cancels, or that can end it early." }
  - { cite: 515(f), change: "Deletes the rule that a fill-or-kill order is cancelled unless it can trade in full at once and at one price, and reserves the paragraph." }
  - { cite: 516(b), change: "Deletes (2), the definition of a fill-or-kill order, and renumbers (3) and (4). It adds no sentence that rejects such an order." }
  - { cite: 517(a)(2), change: "Deletes (v), the definition of a fill-or-kill eQuote, and renumbers (vi). It adds no sentence that rejects such an eQuote." }
  - { cite: 517(d), change: "Deletes the fill-or-kill eQuote from those that are neither disseminated nor counted by the Aggregate Risk Manager, and renumbers the rest." }
  - { cite: 529(b)(2)(iii), change: "Deletes fill-or-kill from the interest that is cancelled during a route timer." }
  - { cite: 605(a), change: "Deletes fill-or-kill from the orders that a market maker may place in its appointed classes." }
  - { cite: 612.02(c), change: "Deletes fill-or-kill eQuotes from what trips single side protection, and from what it blocks." }
  - { cite: "510(b), 515(g) and 604(b)(1)", change: "Updates cross-references to the renumbered paragraphs." }

repeal: [fok-order-opening, fok-order-unfilled, fok-equote-opening, fok-equote-unfilled, fok-facilitation]

renumber:
  516(b)(3): 516(b)(2)
  517(a)(2)(vi): 517(a)(2)(v)

clauses:
  - id: fok-order-removed
    cite: "516"
    summary: Fill-or-kill is no longer an order type, so such an order is taken to be rejected.
    when:
      - type in [limit, market]
      - tif is fok
    then: reject

  - id: fok-equote-removed
    cite: 517(a)(2)
    summary: Fill-or-kill is no longer an eQuote type, so such an eQuote is taken to be rejected.
    when: [type is equote, tif is fok]
    then: reject

  - id: refresh-pause
    cite: 515(c)(3)(i)(E)
    summary: In a liquidity refresh pause, a same-side IOC limit order is cancelled unless it locks or crosses the opposite national quote.
    when:
      - type is limit
      - tif is ioc
      - event is receipt
      - same_side_timer is refresh_pause
      - (side is buy and price < nbo) or (side is sell and price > nbb)
    then: cancel

  - id: route-timer-cancel
    cite: 529(b)(2)(iii)
    summary: In a route timer, a same-side IOC order or eQuote is cancelled.
    when:
      - type in [limit, market, equote]
      - tif is ioc
      - event is receipt
      - same_side_timer is route_timer
    then: cancel

  - id: single-side-protection
    cite: 612.02(c)
    summary: Once single side protection trips, standard quotes and IOC eQuotes are blocked.
    when:
      - ssp_triggered is true
      - event is receipt
      - type is quote or (type is equote and tif is ioc)
    then: reject

readings:
  - id: receipt-only
    text: The zero-bid clauses and the rejection of fill-or-kill apply on receipt and on reevaluation, and Rule 530(d)(2)(ii) on reevaluation. Every other clause applies on receipt only.
    when: event is reevaluation

  - id: removed-is-rejected
    text: The filing deletes the definitions of fill-or-kill, and does not say what becomes of such an order or eQuote. We read that as a rejection, which is what Rules 516 and 517 prescribe for an order or eQuote whose type is not valid when it is sent.
    clauses: [fok-order-removed, fok-equote-removed]

reasons:
  tif: [fok-order-removed, fok-equote-removed]

examples:
  # The filing has no worked example
  - { order: { side: buy, price: 1.00, nbo: 1.00, tif: fok }, outcome: reject, cites: ["516"] }
  - { order: { side: buy, price: 1.00, nbo: 1.00, tif: ioc }, outcome: accept }
  - { order: { type: equote, tif: fok }, outcome: reject, cites: [517(a)(2)] }
  - { order: { type: equote, tif: ioc }, outcome: accept }
  - { order: { side: buy, price: 0.99, nbo: 1.00, tif: ioc, same_side_timer: refresh_pause }, outcome: cancel }
  - { order: { side: buy, price: 1.00, nbo: 1.00, tif: ioc, same_side_timer: refresh_pause }, outcome: accept }
  - { order: { side: sell, price: 1.01, nbb: 1.00, tif: ioc, same_side_timer: refresh_pause }, outcome: cancel }
  - { order: { side: sell, price: 1.00, nbb: 1.00, tif: ioc, same_side_timer: refresh_pause }, outcome: accept }
  - { order: { type: equote, tif: ioc, same_side_timer: route_timer }, outcome: cancel, cites: [529(b)(2)(iii)] }
  - { order: { type: equote, tif: ioc, ssp_triggered: true }, outcome: reject, cites: [612.02(c)] }
  - { order: { type: equote, tif: opg, ssp_triggered: true }, outcome: accept }
  # The new numbers
  - { order: { side: buy, price: 3.01, nbo: 3.10, off_increment: true }, outcome: reject, cites: [516(b)(2)] }
  - { order: { type: equote, iso: true, phase: opening }, outcome: reject, cites: [517(a)(2)(v)] }
