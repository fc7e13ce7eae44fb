format: 1
title: E*TRADE transaction history
proved_on: Two public exports, of 2026, in devendrand/options-tracker (CSV) and jon-tompkins/jai-dashboard (xlsx) on GitHub.
recognise: [Activity/Trade Date, Activity Type, Description, Symbol, Quantity, Price]
columns:
  date: Activity/Trade Date
  symbol: Symbol
  description: Description
  side: { column: Activity Type, values: { buy: "Bought*", sell: "Sold*" } }
  quantity: Quantity
  price: { column: Price, as: fill_price }
skip:
  - { when: { Activity Type: "", Description: "" }, as: remark }
  - { unless: { Activity Type: ["Bought*", "Sold*", ""] }, as: cash }
  - { when: { Activity Type: "*Cancel*" }, as: cash }
  - { unless: { Description: ["CALL *", "PUT *"] }, as: stock }
notes:
  - This export does not mark the legs of spreads, so a leg is decided as if it were a single order.
