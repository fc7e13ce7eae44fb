key: data.open
bare_symbol: stock
columns:
  date: { value: 2021-03-01 }
  description: legs.name
  side: legs.side
  price: limit.price
  fact.new_origin: origin
skip:
  - { unless: { legs.length: "1" }, as: legs }
