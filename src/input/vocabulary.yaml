# What columns and values are called in users' files. Case, accents, spaces and punctuation are ignored.

# For each field, ranks of names, the best first. Two columns of one rank could both serve, and the run asks.
# A fact's own name is its best rank unless it is listed here.
columns:
  timestamp:
    - [timestamp, order timestamp, order time, order date time, placed time, time placed, placed at, entry time, entered time,
       time entered, submitted time, submitted at, submit time, received time, receipt time, transact time, transaction time,
       quote datetime, quote time, quote timestamp, sip timestamp, ts recv, date time, date and time, horodatage, zeitstempel]
    - [time, ts, ts event, created at, created, create time, creation time, entered, placed, submitted, sending time, event time,
       participant timestamp, time utc, utc time, time et, time ny, local time]
    - [trade time, exec time, execution time, filled time, fill time]
  date:
    - [order date, date placed, entry date, quote date, data date]
    - [date, trade date, transaction date, activity date, run date, business date, trading day, day, datum, fecha]
  time:
    - [time, order time, time placed, placed time, entry time, quote time, time of day, timestamp, time utc, time et, time ny, uhrzeit, zeit, heure, hora]
    - [trade time, exec time, execution time, fill time]
  exchange:
    - [exchange, venue, exch, mic, exchange code, exchange name, destination, ex destination, routed to, execution venue, börse, bourse]
    - [route, market, dest]
  symbol:
    - [option symbol, osi, osi symbol, occ symbol, occ, opra symbol, contract symbol, option ticker, option code, local symbol]
    - [symbol, sym, ticker, series, contract, instrument, security, option, raw symbol, symbole]
    - [description, name]
  class:
    - [root, option root, root symbol, class, option class, class symbol]
    - [underlying, underlying symbol, underlying ticker, underlier, act symbol]
  expiration:
    - [expiration, expiry, expiration date, expiry date, option expiration, expire date, exp, exp date, maturity, maturity date, échéance, verfall]
  strike:
    - [strike, strike price, option strike, strike px]
  right:
    - [right, call put, put call, put or call, call or put, option type, option right, contract type, cp, pc, cp flag]
    - [type]
  member:
    - [member, member id, mpid]
    - [firm, firm id, sender comp id]
  asset:
    - [asset class, asset type, asset category, sec type, security type, instrument type, product type]
    - [asset, product, spread, strategy, type]
  description:
    - [description, security description]
    - [name]
  side:
    - [side, b s, buy sell, buy or sell, order side, direction, sens, seite]
    - [action, order action, instruction, transaction type, trans code, transaction, activity]
    - [type]
  type:
    - [order type, ord type, price type, type d ordre, ordertyp]
    - [type, typ, kind]
  price:
    - [limit price, lmt price, limit px, order price, prix limite, limitpreis]
    - [price, px, limit, lmt, prix, preis, precio]
    - [trade price, t price, fill price, execution price, avg price, average price]
  quantity:
    - [order qty, order quantity, order size, total qty, total quantity, orig qty]
    - [quantity, qty, contracts, size, quantité, menge, anzahl, cantidad]
    - [lots, volume]
  nbb:
    - [nbb, national best bid, nbbo bid, nbb price, national bid]
    - [bid, best bid, bid price, bid px, bid px 00, geld]
    - [quote bid, bid eod, close bid]
  nbo:
    - [nbo, national best offer, national best ask, nbbo ask, nbbo offer, nbo price, national offer]
    - [ask, offer, best ask, best offer, ask price, offer price, ask px, offer px, ask px 00, brief]
    - [quote ask, ask eod, close ask]
  exchange_bid: [[exchange bid, exch bid, mbb, mbbo bid, local bid]]
  exchange_offer: [[exchange offer, exchange ask, exch ask, exch offer, mbo, mbbo ask, mbbo offer, local ask]]
  tif: [[tif, time in force], [duration, validity]]
  participant: [[participant, participant type], [capacity, origin]]
  iso: [[iso, is iso, iso flag, intermarket sweep]]
  max_size: [[max size, max order size, size limit]]
  min_increment: [[min increment, minimum increment, tick size, mpv]]
  extended_width: [[extended width, extended market width, emw]]
  luld: [[luld, luld state]]
  phase: [[phase, trading phase, market phase]]
  # Reference files
  from: [[from, from date, start, start date, effective, effective from, valid from]]
  to: [[to, to date, end, end date, through, effective to, valid to]]
  fact: [[fact]]
  value: [[value]]

# Words which, in the header of a time, name its zone.
zones:
  UTC: [utc, gmt]
  America/Chicago: [ct, cst, cdt, chicago]
  America/Los_Angeles: [pt, pst, pdt]
  Europe/Berlin: [cet, cest]

# Columns that hold the price of a trade, which the run then says.
trade_prices: [trade price, t price, fill price, execution price, avg price, average price]
# Columns whose whole numbers are billionths of a dollar, and the value that means no price there.
scaled_prices: [bid px 00, ask px 00]
no_price: "9223372036854775807"

values:
  side:
    buy: [b, bought, bot, bto, btc, buy to open, buy to close, buy open, buy close, buy to cover, "1", kauf, achat, compra]
    sell: [s, sold, sld, sto, stc, sell to open, sell to close, sell open, sell close, sell short, short sell, ss, "2", verkauf, vente, venta]
  type:
    limit: [lmt, lim, l, limit order, "2"]
    market: [mkt, m, market order, "1"]
    quote: [standard quote]
  tif:
    day: [d, day order, good for day, gfd, "0"]
    gtc: [good till cancel, good till canceled, good till cancelled, good til canceled, good til cancelled, good until canceled, "1"]
    opg: [at the opening, at the open, opening only, "2"]
    ioc: [immediate or cancel, "3"]
    fok: [fill or kill, "4"]
    aoc: [auction or cancel, "9"]
  participant:
    eem: [electronic exchange member, customer, cust, c, priority customer, professional, pro cust, firm, broker dealer]
    market_maker: [mm]
  phase:
    pre_open: [premarket]
    halted: [halt]
  max_size:
    "off": [none, disabled, unlimited]
booleans:
  "true": [t, "yes", "y", "1", "1.0", x, "on", wahr, vrai, ja, oui]
  "false": [f, "no", "n", "0", "0.0", "off", falsch, faux, nein, non]
not_given: [na, n/a, "null", nan, nat, none, "-", "--", "~", "—", "–", '\N', <na>]

# Values which show that a column named `type` is about something else.
not_order_types: [cash, margin, trade, order]
# What an `asset` column calls a single option, and what it calls other things.
options: [option, options, opt, equity option, index option, equity and index options, single, call, put]
not_options: [stock, stocks, stk, cs, equity, etf, fund, mutual fund, bond, future, futures, fut, forex, fx, crypto]
# Words which, in a symbol, a description or an `asset` column, mark an order with several legs.
spreads: [spread, vertical, calendar, diagonal, straddle, strangle, condor, ironcondor, butterfly, collar, combo, mleg, multileg, complex, bag]
# Words which, in the side's column, mark an entry that is no order.
entries: [div, dividend, interest, wire, funds, journal, transfer, deposit, withdrawal, reinvest, fee, tax, expired, expiration,
          assigned, assignment, exercise, exercised, split, merger, adjustment, adj, gain, ach, moneylink, cash]

# The columns that a FIX order gives, besides its time, exchange and expiration.
fix:
  symbol: { tag: "55" }
  strike: { tag: "202" }
  right: { tag: "201", codes: { "0": put, "1": call } }
  order_id: { tag: "11" }
  member: { tag: "49" }
  side: { tag: "54", codes: { "1": buy, "2": sell } }
  type: { tag: "40", codes: { "1": market, "2": limit } }
  price: { tag: "44" }
  quantity: { tag: "38" }
  # A settlement auction order is a kind of opening-only order.
  tif: { tag: "59", codes: { "0": day, "1": gtc, "2": opg, "3": ioc, "4": fok, "9": aoc, A: opg } }
  iso: { tag: "18", has: f }
  participant: { tag: "204", codes: { "0": eem, "1": eem, "2": eem, "4": market_maker, "5": eem, "8": eem } }
