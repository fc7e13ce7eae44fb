format: 1
id: PEARL-519
title: Replaces one price limit with separate paragraphs for buys and sells
exchange: PEARL
amends: PEARL-baseline
effective: 2018-12-28 # an estimate
uncertain:
  from: 2017-02-06
  until: 2019-03-13
  why: >-
    The exhibit bears no date or file number. It cannot be older than PEARL's launch. On 2019-02-11 MIAX Emerald filed to copy PEARL's
    amended rule, so PEARL had filed by then, and the usual 30-day delay ends on 2019-03-13. Our estimate is the date of the one PEARL
    notice whose title shows that it amends Rule 519.
reprints: [519(a)]
sources:
  - title: Exhibit 5 of a filing that amends MIAX PEARL Rule 519 (no date or file number)
  - title: A Federal Register notice of December 28, 2018, probably 83 FR 67452, which may be this filing's
    url: https://regulations.justia.com/regulations/fedreg/2018/12/28/2018-28184.html
  - title: SR-EMERALD-2019-03 (filed February 11, 2019), 84 FR 6036

text_changes:
  - { cite: 519(a)(3), change: "Deletes the one band for buys and sells, with its minimum crossing price of $0.25." }
  - { cite: 519(a)(3), change: "Adds a paragraph for buys. Above an offer of $0.50 the band is the lesser of 50% and $2.50; otherwise it is $0.25." }
  - { cite: 519(a)(4), change: "Adds a paragraph for sells. One sentence applies the band at a bid of $0.25 or more, and the next accepts any limit order at $0.25 or less." }

thresholds:
  low_offer: 0.50
  low_offer_band: 0.25
  low_bid: 0.25

repeal: [minimum-crossing]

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
    when: nbb = low_bid
    note: Both sentences of the paragraph claim a bid of exactly ${low_bid}. No source shows which of them PEARL applied, or whether it has corrected its text.

readings:
  - id: any-sell
    text: The second sentence of Rule 519(a)(4) accepts "any" limit order at a low bid. We read that as any sell, as the paragraph's heading indicates, so a buy can still be rejected.
    clauses: [sell-low-bid]
    when:
      - type is limit
      - side is buy
      - event is receipt
      - phase is open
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
  - { order: { side: sell, price: 0.12, nbb: 0.25 }, basis: system, outcome: ambiguous, flags: [conflict] }
