id: CLASSES-1
exchange: CLASSES
effective: 2021-01-04
facts:
  class: { values: [XYZ, other], default: other }
clauses:
  - { id: listed, cite: 1, when: class is XYZ, then: reject }
