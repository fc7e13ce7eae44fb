id: broken
clauses:
  - { id: new, cite: 1(a), when: side is buy, then: reject }
