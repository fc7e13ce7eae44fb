format: 1
id: SR-MIAX-2019-41
title: Deletes "equal to or", so that the limit on sells applies only at a bid above $0.25
exchange: MIAX
amends: SR-MIAX-2019-26
filed: 2019-10-01
effective: 2019-10-01
uncertain:
  until: 2019-10-31
  why: MIAX asked the SEC to waive the 30-day operative delay. No source shows whether it did.
live:
  note: The filing says that the system already behaved this way.
why: >-
  The filing calls the overlap unintended, and says that MIAX meant to accept these orders. It cites page 38 of the User's
  Manual of August 2019 to show that the system did.
# It prints the opening paragraph of (a) too, but not (a)(1) to (a)(3).
reprints: [519(a)(4), monitor-hours]
sources:
  - title: 84 FR 55675 (October 17, 2019), identified by its title and date
    url: https://regulations.justia.com/regulations/fedreg/2019/10/17/2019-22598.html
  - title: Form 19b-4 and Exhibit 5 of SR-MIAX-2019-41

text_changes:
  - { cite: 519(a)(4), change: "Deletes \"equal to or\" from the first sentence, so that the limit applies only at a bid above $0.25." }

repeal: [low-bid-conflict]

clauses:
  - id: sell-band
    cite: 519(a)(4)
    summary: With a bid above ${low_bid}, a limit sell is rejected when it is below the bid by at least the lesser of {band_percent} and ${band_cap}.
    when:
      - type is limit
      - side is sell
      - event is receipt
      - nbb > low_bid
      - price <= nbb - min(band_cap, band_percent * nbb)
    then: reject

examples:
  # The three worked examples
  - { order: { side: sell, price: 9.50, nbb: 12.00 }, outcome: reject, cites: [519(a)(4)], note: in the filing }
  - { order: { side: sell, price: 0.15, nbb: 0.30 }, outcome: reject, cites: [519(a)(4)], note: in the filing }
  - { order: { side: sell, price: 0.20, nbb: 0.30 }, outcome: accept, note: in the filing }
  # Each boundary
  - { order: { side: sell, price: 9.51, nbb: 12.00 }, outcome: accept }
  - { order: { side: sell, price: 2.01, nbb: 4.00 }, outcome: accept }
  - { order: { side: sell, price: 0.12, nbb: 0.25 }, outcome: accept, flags: [] }
  - { order: { side: sell, price: 0.13, nbb: 0.26 }, outcome: reject }
