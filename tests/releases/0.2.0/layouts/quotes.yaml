holds: quotes
columns:
  timestamp: { title: "As of *" }
each:
  - { symbol: Calls, nbb: "Buy #1", nbo: "Sell #1" }
  - { symbol: Puts, nbb: "Buy #2", nbo: "Sell #2" }
