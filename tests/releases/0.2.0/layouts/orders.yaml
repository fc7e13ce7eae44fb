# With the other files here, uses every key and value of format 1.
format: 1
title: A desk's export
holds: orders
proved_on: One made-up file.
recognise: [Ref, Way]
section: Open*
timezone: Europe/London
date_format: dmy
decimal: comma
bare_symbol: option
columns:
  timestamp: Entered
  exchange: { value: NEW }
  symbol: Contract
  side: { column: Way, values: { buy: [K, "Paid *"], sell: "V?" } }
  price:
    - { column: Cash, when: { Unit: cents }, divide_by: 100, as: unsigned }
    - { column: Cash, unless: { Unit: cents }, missing: [none] }
  type: after Cash
  quantity: "Size #2"
  nbb: { column: Absent }
  nbo: { title: "Open orders at *" }
  right: { value: call }
  order_id: Ref
  status: { column: State, values: { accepted: OK, rejected: NAK } }
skip:
  - { when: { Note: a }, as: legs }
  - { when: { Note: b }, if_any: { Note: a }, as: fill }
  - { when: { Note: c }, as: cash }
  - { when: { Note: d }, as: stock }
  - { when: { Note: e }, as: other }
  - { when: { Note: f }, as: event }
  - { when: { Note: g }, as: total }
  - { when: { Note: h }, as: remark }
  - { when: { Note: stop }, as: conditional, with_row_above: true }
  - { when: { Note: kept }, if_any: { Note: absent }, as: other }
  - { unless: { Note: ["", kept] }, as: other }
legs_share: [Ref]
empty_is_default: [tif]
brokers_status: true
ignore: { "Size #1": it counts lots }
notes: [The desk rounds its times.]
doubts: []
