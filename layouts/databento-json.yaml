format: 1
title: Databento top-of-book quotes, as JSON Lines
holds: quotes
proved_on: No real file was found. It follows Databento's documentation, and was tried on made-up rows only.
recognise: [levels.bid_px, levels.ask_px]
columns:
  # The largest unsigned number means no time.
  timestamp: [{ column: ts_recv, missing: "18446744073709551615" }, hd.ts_event]
  # Raw prices are whole billionths of a dollar.
  nbb:
    - { column: levels.bid_px, when: { levels.bid_px: "???????*" }, unless: { levels.bid_px: ["*.*", "*,*"] }, divide_by: 1000000000 }
    - levels.bid_px
  nbo:
    - { column: levels.ask_px, when: { levels.ask_px: "???????*" }, unless: { levels.ask_px: ["*.*", "*,*"] }, divide_by: 1000000000 }
    - levels.ask_px
  exchange:
    # CMBP-1, CBBO and TCBBO are consolidated, and only they say whose the best bid is. Their publisher is a trade's venue.
    - { value: OPRA, when: { hd.rtype: ["177", "192", "193", "194"] } }
    - { value: OPRA, when: { levels.bid_pb: "?*" } }
    # Publisher 30 is the consolidated feed. The others are single venues.
    - { column: hd.publisher_id, values: { OPRA: "30" } }
skip:
  # A trade that comes without a quote leaves the last one standing.
  - { when: { hd.rtype: "0" }, as: fill }
  - { when: { action: T, levels.bid_px: ["", "9223372036854775807"], levels.ask_px: ["", "9223372036854775807"] }, as: fill }
  # So does one venue's trade among the consolidated feed's quotes, in MBP-1.
  - { when: { action: T, hd.rtype: "1" }, unless: { hd.publisher_id: "30" }, if_any: { hd.publisher_id: "30" }, as: fill }
  # Statuses, definitions, statistics, bars and the gateway's own messages.
  - { when: { hd.rtype: ["17", "18", "19", "2?", "3?"] }, as: event }
