# A made-up exchange, whole in one file.
id: XYZ-launch
exchange: XYZ
effective: 2024-01-02

facts:
  account: { values: [retail, professional], default: retail }

thresholds:
  collar: 1.00

clauses:
  - { id: buy-collar, cite: 7(a), when: [side is buy, type is limit, price > nbo + collar], then: reject }

exemptions:
  - { id: professionals, cite: 7(b), when: account is professional, exempts: [7(a)] }

examples:
  - { order: { side: buy, price: 2.01, nbo: 1.00 }, outcome: reject }
  - { order: { side: buy, price: 2.00, nbo: 1.00 }, outcome: accept }
  - { order: { side: buy, price: 2.01, nbo: 1.00, account: professional }, outcome: accept }
