format: 1
title: Databento top-of-book quotes, as CSV
holds: quotes
proved_on: No untouched export was found. It follows Databento's documentation, and was tried on rows printed in mkornilov07/CTC-2024-Derivatives on GitHub, and on made-up rows.
recognise: [bid_px_00, ask_px_00]
columns:
  # The largest unsigned number means no time.
  timestamp: [{ column: ts_recv, missing: "18446744073709551615" }, ts_event]
  # Raw prices are whole billionths of a dollar.
  nbb:
    - { column: bid_px_00, when: { bid_px_00: "???????*" }, unless: { bid_px_00: ["*.*", "*,*"] }, divide_by: 1000000000 }
    - bid_px_00
  nbo:
    - { column: ask_px_00, when: { ask_px_00: "???????*" }, unless: { ask_px_00: ["*.*", "*,*"] }, divide_by: 1000000000 }
    - ask_px_00
  exchange:
    # CMBP-1, CBBO and TCBBO are consolidated, and only they say whose the best bid is. Their publisher is a trade's venue.
    - { value: OPRA, when: { rtype: ["177", "192", "193", "194"] } }
    - { value: OPRA, when: { bid_pb_00: "?*" } }
    # Publisher 30 is the consolidated feed. The others are single venues.
    - { column: publisher_id, values: { OPRA: "30" } }
skip:
  # A trade that comes without a quote leaves the last one standing.
  - { when: { rtype: "0" }, as: fill }
  - { when: { action: T, bid_px_00: ["", "9223372036854775807"], ask_px_00: ["", "9223372036854775807"] }, as: fill }
  # So does one venue's trade among the consolidated feed's quotes, in MBP-1.
  - { when: { action: T, rtype: "1" }, unless: { publisher_id: "30" }, if_any: { publisher_id: "30" }, as: fill }
  # Statuses, definitions, statistics, bars and the gateway's own messages.
  - { when: { rtype: ["17", "18", "19", "2?", "3?"] }, as: event }
