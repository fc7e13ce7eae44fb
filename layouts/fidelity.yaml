format: 1
title: Fidelity account history
proved_on: Three public exports, of 2017 to 2026, in jspahrsummers/bankroll, vkapella/kapman-tradelog and jon-tompkins/jai-dashboard on GitHub.
recognise: [Run Date, Action, Symbol, Quantity, Settlement Date]
columns:
  date: Run Date
  symbol: Symbol
  side: { column: Action, values: { buy: "YOU BOUGHT*", sell: "YOU SOLD*" } }
  quantity: Quantity
  price: { column: Price, as: fill_price }
skip:
  - { when: { Run Date: "*Date downloaded*" }, as: remark }
  - { when: { Action: "", Symbol: "" }, as: remark }
  - { unless: { Action: ["YOU BOUGHT*", "YOU SOLD*", ""] }, as: cash }
  # An option's symbol starts with a dash.
  - { unless: { Symbol: ["-*", "'*-*", "*??????C?*", "*??????P?*"] }, as: stock }
  # A corrected trade is booked again on a later day.
  - { when: { Action: "*CORRECTED CONFIRM*" }, as: cash }
  - { when: { Description: "*CORRECTED CONFIRM*" }, as: cash }
  - { when: { Security Description: "*CORRECTED CONFIRM*" }, as: cash }
ignore: { Type: it is the kind of account, Security Type: it is the kind of account }
notes:
  - This export does not mark the legs of spreads, so a leg is decided as if it were a single order.
