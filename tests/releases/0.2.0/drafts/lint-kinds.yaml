# It opens, and `lint` finds fault with it.
id: FAULTS
amends: NEW-1
define:
  idle: 2 * nbo
  tick:
    - { when: price < 2.00, is: 0.05 }
    - { when: price < 1.00, is: 0.01 }
    - { is: 0.25 }
clauses:
  - { id: big, cite: 6, summary: Above 500 contracts., when: quantity > 5000, then: reject }
