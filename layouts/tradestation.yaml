format: 1
title: TradeStation trade history
proved_on: One public export, of 2026, in Mishter-M/Trading-Journal on GitHub. The broker is inferred from its columns, and it has no spreads.
recognise: [TradeInd, Transaction, Quantity, Symbol, CallPut, UnderlyingSymbol, ExpireDate, StrikePrice, Price, Activity Time, Order ID]
columns:
  timestamp: Activity Time
  class: UnderlyingSymbol
  expiration: ExpireDate
  strike: StrikePrice
  right: CallPut
  side: Transaction
  # It counts shares.
  quantity: { column: Quantity, divide_by: 100 }
  price: { column: Price, as: fill_price }
skip:
  # Every trade that was seen has `T`, so another letter is taken to cancel or correct one.
  - { unless: { TradeInd: [T, ""] }, as: cash }
  - { unless: { CallPut: [CALL, PUT] }, as: stock }
  - { when: { Order ID: "*LEG*" }, unless: { Order ID: "*LEG1" }, as: legs }
notes:
  - The first leg of a spread is not told from a single order, and is decided as one.
