{ columns: { date: { value: 2020-07-01 }, symbol: tag 55, side: { column: tag 54, values: { buy: "1", sell: "2" } }, price: tag 44, member: tag 49 }, bare_symbol: option }
