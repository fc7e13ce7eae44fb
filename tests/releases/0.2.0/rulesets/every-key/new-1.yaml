# With the other files here, uses every key and form of condition that 0.2.0 added.
id: NEW-1
exchange: NEW
effective: 2021-01-04
why: To open the exchange.
facts:
  new_origin: { values: [fresh, resent], default: fresh, default_is_known: true }
  new_session:
    values: [day, night]
    default: day
    clock: [{ from: "17:00", value: night, outside_hours: true }]
thresholds: { margin: 0.20, share: 40% }
define:
  middle: 50% * (nbb + nbo)
  tick:
    - { when: price < 2.00, is: 0.05 }
    - { is: 0.25 }
  band:
    - { when: 0 < nbo <= 1.00, is: 0.40 }
    - { is: share * nbo }
clauses:
  - { id: tick, cite: 1(a), when: [type is limit, price is not a multiple of tick], then: reject }
  - { id: buy, cite: 1(b), when: [type is limit, side is buy, nbo is not none, "price > round_down(nbo + band, tick)"], then: reject }
  - { id: no-offer, cite: 1(c), when: [type is market, side is buy, nbo is none], then: cancel }
  - { id: put, cite: 1(d), when: [type is limit, right is put, price > strike + margin], then: convert, new_price: "round_up(strike + margin, 0.25)" }
  - { id: lots, cite: 2, when: ["tif not in [day, gtc]", quantity is a multiple of 7, new_origin is fresh], then: cancel }
  - { id: wide, cite: 3, when: [type is market, side is sell, nbo - nbb > middle], then: reject }
  - { id: dead, cite: 4, when: [side is buy, side is sell], then: reject }
  - { id: resent, cite: 5, when: new_origin is resent or new_session is night, then: reject }
acknowledged:
  - { id: dead-letter, finding: never-applies, about: dead, note: The filing says so. }
readings:
  - { id: ioc, text: A check of large orders is left out., when: quantity > 900, rejects_for: [size], cancels_for: [size] }
not_modelled:
  - { date: 2021-02-01, change: Something about sells., rules: [1(b)], when: side is sell, rejects_for: [price] }
  - { date: 2021-08-02, filing: NEW-X, change: Something about puts. }
reasons: { price: [1(b), tick], off the grid: [1(a)] }
examples:
  - { order: { side: sell, price: 2.05 }, outcome: reject, cites: [1(a)] }
  - { order: { side: buy, price: 3, nbo: 2, right: call }, outcome: reject, cites: [1(b)] }
  - { order: { side: buy, type: market, nbb: 1, nbo: 0 }, outcome: cancel }
  - { order: { side: sell, price: 6, right: put, strike: 5 }, outcome: convert }
  - { order: { side: sell, price: 1, right: call, tif: ioc, quantity: 7 }, outcome: cancel }
  - { order: { side: sell, type: market, nbb: 1, nbo: 4 }, outcome: reject }
  - { order: { new_origin: resent }, outcome: reject }
