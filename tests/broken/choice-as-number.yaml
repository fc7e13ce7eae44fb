id: broken
amends: SR-MIAX-2022-40
clauses:
  - id: new
    cite: 1(a)
    when:
      - side is buy
      - side > 1
    then: reject
