id: broken
amends: SR-MIAX-2022-40
clauses:
  - id: new
    cite: 1(a)
    when:
      - side is buy
    then: reject
  - { id: new, cite: 1(b), when: side is sell, then: reject }
