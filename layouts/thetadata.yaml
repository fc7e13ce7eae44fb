format: 1
title: ThetaData quotes, with the time in milliseconds of the day
holds: quotes
proved_on: No real file was found. It follows ThetaData's documentation of version 2, and was tried on one row from a public test, and on made-up rows.
recognise: [root, expiration, strike, right, bid_exchange, bid, ask_condition, ask, date]
timezone: America/New_York
columns:
  date: date
  # With `pretty_time`, a time is a clock.
  time:
    - { column: quote_ms_of_day, when: { quote_ms_of_day: "*:*" } }
    - { column: quote_ms_of_day, as: milliseconds }
    # Beside a trade's price, the second time is the quote's. In the end-of-day report it is the last trade's, and the
    # quote is from the first, which is after the close.
    - { column: ms_of_day2, when: { price: "*", ms_of_day2: "*:*" } }
    - { column: ms_of_day2, when: { price: "*" }, as: milliseconds }
    - { column: ms_of_day, when: { ms_of_day: "*:*" } }
    - { column: ms_of_day, as: milliseconds }
  class: root
  expiration: expiration
  # A strike without a point is in thousandths, and the least is 50 cents. Other short ones are dollars that lost their `.0`.
  strike:
    - { column: strike, when: { strike: ["????*", "500"] }, unless: { strike: ["*.*", "*,?", "*,??"] }, divide_by: 1000 }
    - strike
  right: right
  nbb: bid
  nbo: ask
