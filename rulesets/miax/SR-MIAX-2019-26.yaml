format: 1
id: SR-MIAX-2019-26
title: Sets separate price limits for buys and sells, with a flat $0.25 for buys at low offers
exchange: MIAX
amends: SR-MIAX-2014-20
filed: 2019-05-24
effective: 2019-05-24
uncertain:
  until: 2019-06-23
  why: We assume the usual 30-day operative delay from filing. No source shows whether the SEC waived it.
live:
  date: 2019-08-19
  note: >-
    We infer that day from a MIAX technical alert of 2019-08-16, which describes the change without naming the filing. The alert
    gives the old limit as "greater than", where the rule says "at least". We follow the rule.
why: >-
  MIAX filed it to harmonise with MIAX Emerald's rule. The text that it starts from is word for word what SR-MIAX-2014-20 left,
  so the amendments of 2017 and 2018 left no trace in Rule 519(a).
reprints: [519(a)]
sources:
  - title: Release No. 34-86024, 84 FR 26924 (June 10, 2019)
    url: https://regulations.justia.com/regulations/fedreg/2019/06/10/2019-12089.html
  - title: Exhibit 5 of SR-MIAX-2019-26 (our copy bears no file number, and is identified by its subject)
  - title: MIAX technical alert of 2019-08-16
    url: https://miaxglobal.com/alerts/2019/08/16/miax-options-exchange-activation-enhanced-miax-order-monitor-mom-effective-august

text_changes:
  - { cite: 519(a)(3), change: "Deletes the one band for buys and sells, with its exemption for sells at a bid of $0.25 or less." }
  - { cite: 519(a)(3), change: "Adds a paragraph for buys. Above an offer of $0.50 the band is the lesser of 50% and $2.50; otherwise it is $0.25." }
  - { cite: 519(a)(4), change: "Adds a paragraph for sells. One sentence applies the band at a bid of $0.25 or more, and the next accepts any limit order at $0.25 or less." }

thresholds:
  low_offer: 0.50
  low_offer_band: 0.25

repeal: [low-bid-exemption, single-side-start]

clauses:
  - id: buy-band
    cite: 519(a)(3)
    summary: With an offer above ${low_offer}, a limit buy is rejected when it is above the offer by at least the lesser of {band_percent} and ${band_cap}.
    when:
      - type is limit
      - side is buy
      - event is receipt
      - nbo > low_offer
      - price >= nbo + min(band_cap, band_percent * nbo)
    then: reject

  - id: buy-low-offer
    cite: 519(a)(3)
    summary: With an offer of ${low_offer} or less, a limit buy is rejected when it is ${low_offer_band} or more above the offer.
    when:
      - type is limit
      - side is buy
      - event is receipt
      - nbo <= low_offer
      - price >= nbo + low_offer_band
    then: reject

  - id: sell-band
    cite: 519(a)(4)
    summary: With a bid of ${low_bid} or more, a limit sell is rejected when it is below the bid by at least the lesser of {band_percent} and ${band_cap}.
    when:
      - type is limit
      - side is sell
      - event is receipt
      - nbb >= low_bid
      - price <= nbb - min(band_cap, band_percent * nbb)
    then: reject

  - id: sell-low-bid
    cite: 519(a)(4)
    summary: With a bid of ${low_bid} or less, this paragraph accepts any limit sell.
    when: [type is limit, side is sell, event is receipt, nbb <= low_bid]
    then: accept

acknowledged:
  - id: low-bid-conflict
    finding: conflict
    about: sell-band
    # The sources speak of this figure, whatever a draft makes of the threshold.
    when: nbb = 0.25
    note: Both sentences of the paragraph claim a bid of exactly $0.25. MIAX's alert of 2019-08-16 says that its system accepted these orders, and SR-MIAX-2019-41 corrects the text to match.
    system: accept

readings:
  - id: any-sell
    text: The second sentence of Rule 519(a)(4) accepts "any" limit order at a low bid. We read that as any sell, as the paragraph's heading and SR-MIAX-2019-41 indicate, so a buy can still be rejected.
    clauses: [sell-low-bid]
    when:
      - type is limit
      - side is buy
      - event is receipt
      - phase is open
      - iso is false
      - nbb <= low_bid
      - (nbo <= low_offer and price >= nbo + low_offer_band) or (nbo > low_offer and price >= nbo + min(band_cap, band_percent * nbo))

reasons:
  price: [buy-low-offer]
  protection: [buy-low-offer]

examples:
  # The six worked examples
  - { order: { side: buy, price: 14.50, nbo: 12.00 }, outcome: reject, cites: [519(a)(3)], note: in the filing }
  - { order: { side: buy, price: 0.15, nbo: 0.10 }, outcome: accept, note: in the filing }
  - { order: { side: buy, price: 0.35, nbo: 0.10 }, outcome: reject, cites: [519(a)(3)], note: in the filing }
  - { order: { side: sell, price: 9.50, nbb: 12.00 }, outcome: reject, cites: [519(a)(4)], note: in the filing }
  - { order: { side: sell, price: 0.15, nbb: 0.30 }, outcome: reject, cites: [519(a)(4)], note: in the filing }
  - { order: { side: sell, price: 0.20, nbb: 0.30 }, outcome: accept, note: in the filing }
  # Buys at each boundary
  - { order: { side: buy, price: 14.49, nbo: 12.00 }, outcome: accept }
  - { order: { side: buy, price: 0.34, nbo: 0.10 }, outcome: accept }
  - { order: { side: buy, price: 0.75, nbo: 0.50 }, outcome: reject }
  - { order: { side: buy, price: 0.74, nbo: 0.50 }, outcome: accept }
  - { order: { side: buy, price: 0.77, nbo: 0.51 }, outcome: reject }
  - { order: { side: buy, price: 0.76, nbo: 0.51 }, outcome: accept }
  - { order: { side: buy, price: 1.20, nbo: 0.80 }, outcome: reject }
  - { order: { side: buy, price: 1.19, nbo: 0.80 }, outcome: accept }
  # Sells at each boundary
  - { order: { side: sell, price: 9.51, nbb: 12.00 }, outcome: accept }
  - { order: { side: sell, price: 2.01, nbb: 4.00 }, outcome: accept }
  - { order: { side: sell, price: 0.13, nbb: 0.26 }, outcome: reject, flags: [] }
  - { order: { side: sell, price: 0.01, nbb: 0.24 }, outcome: accept, flags: [] }
  - { order: { side: sell, price: 0.13, nbb: 0.25 }, outcome: accept, flags: [] }
  - { order: { side: sell, price: 0.12, nbb: 0.25 }, outcome: ambiguous, cites: [519(a)(4)], flags: [conflict] }
  - { order: { side: sell, price: 0.12, nbb: 0.25 }, basis: system, outcome: accept, flags: [conflict] }
