# A percentage beside dollars is that part of one dollar.
id: BARE-1
exchange: BARE
effective: 2021-01-04
thresholds: { edge: 30% }
clauses:
  - { id: buy, cite: 1, when: [side is buy, price > nbo + 20%], then: reject }
  - { id: sell, cite: 2, when: [side is sell, price < nbb - edge], then: reject }
