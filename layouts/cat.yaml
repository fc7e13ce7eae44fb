format: 1
title: FINRA CAT option events, by their routes
proved_on: >-
  No real file was found. It follows the technical specification 2.2.1, of January 2020, and was tried on made-up events.
  MOMR, multi-leg events, AOK and the side S are from later versions, which were not read.
recognise: [type, orderID, optionID, eventTimestamp, side, orderType]
timezone: America/New_York
columns:
  timestamp: eventTimestamp
  exchange: { column: destination, values: { MIAX: MIAMI } }
  symbol: optionID
  # A long sale, a short one, and a short one that is exempt.
  side: { column: side, values: { sell: [SL, SS, SX] } }
  type: orderType
  price: price
  quantity: quantity
  tif:
    - { value: fok, when: { handlingInstructions.FOK: "true" } }
    - { value: aoc, when: { handlingInstructions.AOK: "true" } }
    - { value: opg, when: { handlingInstructions.LOO: "true" } }
    - { value: opg, when: { handlingInstructions.MOO: "true" } }
    # As text, instructions are joined by bars.
    - { value: fok, when: { handlingInstructions: "*FOK*" } }
    - { value: aoc, when: { handlingInstructions: "*AOK*" } }
    - { value: opg, when: { handlingInstructions: ["*LOO*", "*MOO*"] } }
    - { value: ioc, when: { timeInForce.IOC: "true" } }
    - { value: gtc, when: { timeInForce.GTC: "true" } }
    - { value: day, when: { timeInForce.DAY: "?*" } }
    - { column: timeInForce, values: { day: "DAY=*" } }
  iso:
    - iso
    - { value: "true", when: { handlingInstructions.ISO: "true" } }
    - { value: "true", when: { handlingInstructions: "*ISO*" } }
  # The origin as it was sent, which is FIX's tag 204 at these exchanges.
  participant:
    - participant
    - { value: market_maker, when: { destination: [MIAMI, PEARL], exchOriginCode: "4" } }
    - { value: eem, when: { destination: [MIAMI, PEARL], exchOriginCode: ["0", "1", "2", "5", "8"] } }
  order_id: orderID
  # An absent flag is false.
  status: [{ value: rejected, when: { routeRejectedFlag: "true" } }, { value: accepted }]
# COR and RPR restate an event, and DEL withdraws it.
corrections: { when: { actionType: [COR, RPR, DEL] }, id: firmROEID, within: CATReporterIMID }
skip:
  - { when: { actionType: DEL }, as: event }
  - { when: { type: [MLOR, MLMR] }, as: legs }
  # Only a route, or a change to one, goes to an exchange. One to F goes to another broker.
  - { unless: { type: [MOOR, MOMR] }, as: event }
  - { when: { destinationType: F }, as: event }
  # The electronic copy of a manual route.
  - { when: { electronicDupFlag: "true" }, as: event }
  # A foreign destination, and a FLEX option that is priced in percent.
  - { when: { destinationType: "N" }, as: other }
  - { when: { optionID: "%*" }, as: other }
  - { when: { multiLegInd: "true" }, as: legs }
  - { when: { handlingInstructions.CMPX: "true" }, as: legs }
  - { when: { handlingInstructions: "*CMPX*" }, as: legs }
  - { when: { nextUnlinked: C }, as: legs }
  - { when: { handlingInstructions.STOP: "?*" }, as: conditional }
  - { when: { handlingInstructions.SOQ: "true" }, as: conditional }
  - { when: { handlingInstructions.SLQ: "true" }, as: conditional }
  - { when: { handlingInstructions.TS: "true" }, as: conditional }
  - { when: { handlingInstructions: ["*STOP*", "*SOQ*", "*SLQ*"] }, as: conditional }
notes:
  - Of a route's own handling instructions only ISO, FOK, AOK, LOO, MOO, CMPX and stops are read, and of the times in force only DAY, IOC and GTC.
  - A correction finds its event by `firmROEID`. One that has only CAT's `errorROEID`, or that is in another file, replaces nothing.
