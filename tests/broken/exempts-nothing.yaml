id: broken
amends: SR-MIAX-2022-40
exemptions:
  - { id: new, cite: 1(a), when: side is buy, exempts: [999(z)] }
