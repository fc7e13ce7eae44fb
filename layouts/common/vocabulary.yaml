# What columns and values are called in users' files, for a layout that is guessed.
# Case, accents, spaces and punctuation are ignored.

# For each field, ranks of names, the best first. Two columns of one rank could both serve, and the run asks.
# A fact's own name is its best rank unless it is listed here.
columns:
  timestamp:
    - [timestamp, order timestamp, order time, order date time, placed time, time placed, placed at, entry time, entered time,
       time entered, submitted time, submitted at, submit time, received time, receipt time, transact time, transaction time,
       quote datetime, quote time, quote timestamp, sip timestamp, ts recv, date time, date and time, horodatage, zeitstempel]
    - [time, ts, ts event, created at, created, create time, creation time, entered, placed, submitted, sending time, event time,
       participant timestamp, time utc, utc time, time et, time ny, local time]
    - [trade time, exec time, execution time, filled time, fill time, activity time]
  date:
    - [order date, date placed, entry date, quote date, data date]
    - [date, trade date, transaction date, activity date, run date, business date, trading day, day, datum, fecha]
  time:
    - [time, order time, time placed, placed time, entry time, quote time, time of day, timestamp, time utc, time et, time ny, uhrzeit, zeit, heure, hora]
    - [trade time, exec time, execution time, fill time, activity time]
  exchange:
    - [exchange, venue, exch, mic, exchange code, exchange name, destination, ex destination, routed to, execution venue, börse, bourse]
    - [route, market, dest]
  symbol:
    - [option symbol, osi, osi symbol, occ symbol, occ, opra symbol, contract symbol, contract name, option ticker, option code, local symbol]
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
    - [asset, product, spread, strategy, order class, type]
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
    - [limit price, lmt price, limit px, lmt px, limit prc, lmt prc, order price, order px, order prc, ord price, ord px,
       prix limite, limitpreis]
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
  # What became of an order
  order_id: [[order id, order no, order number, order ref], [cl ord id, client order id], [id, order]]
  status: [[status, order status, ord status, exchange status], [response, state, order state, exec type, result, disposition]]
  filled_quantity: [[filled qty, qty filled, quantity filled, cum qty, exec qty, executed qty, filled, executed]]
  reject_reason:
    - [reject reason, rejection reason, reject text, reject message, rej reason]
    - [reason, status description, status reason, status message, reason description, ord rej reason]
    - [text, error, error message, error text, cancel reason]
  # Reference files
  from: [[from, from date, start, start date, effective, effective date, effective from, valid from]]
  to: [[to, to date, end, end date, through, effective to, valid to]]
  fact: [[fact]]
  value: [[value]]

# Words which, in the header of a time, name its zone.
zones:
  UTC: [utc, gmt, zulu]
  America/New_York: [et, est, edt, eastern, ny, nyc]
  America/Chicago: [ct, cst, cdt, central, chicago]
  America/Denver: [mt, mst, mdt, mountain]
  America/Los_Angeles: [pt, pst, pdt, pacific]
  Europe/Berlin: [cet, cest]
  Europe/London: [london]
# Words which, in the header of a price or a strike, say what to divide it by.
units:
  100: [cent, cents, pennies, "¢"]
  1000: [thousandths]
# Words before a point that leave a name's meaning as it is, as in `order.price`.
plain_prefixes: [order, orders, quote, quotes, nbbo, option, contract, instrument, series, data, payload, body, details, request,
                 record, fields, hd, header, attributes, market, flags, params]
# Words before a point which show that the column is about something else, as in `underlying.bid`.
foreign_prefixes: [underlying, underlier, stock, spot, fill, fills, execution, executions, exec, trade, trades, activity, parent,
                   child, hedge, account, greeks, position, day, prev, previous]
# Words in brackets that leave a name's meaning as it is, as in `Price (USD)`.
plain_remarks: [usd, us, dollar, dollars, in, per, share, contracts, lots, optional, required, or, osi, occ, opra, mic, mpid, iso,
                "8601", epoch, unix, s, ms, ns, yyyy, yy, mm, mmm, dd, hh, ss, yyyymmdd, hhmmss, time, nbbo, national, limit, signed]
# Columns that are not read, and whose values can show a guess to be wrong.
zone_columns: [timezone, time zone, tz, zone, utc offset]
leg_columns: [leg, legs, leg id, leg no, leg number, leg index, leg count, num legs, number of legs, multi leg, is multi leg,
              multi leg ind, complex, is complex, is spread, spread id, combo id, complex id, complex order id]
stop_columns: [stop, stop price, stop px, trigger price, stop trigger]
order_ids: [order id, order, order no, order number, order num, ord id, ord no, oid, cl ord id, client order id, id, trade id, exec id]
# Columns in which a cancel or a replacement names the order that it is about.
original_ids: [orig cl ord id, orig order id, original order id, orig client order id, original client order id]
# How the header ends of an id that several orders may share, as in `parent order id`.
group_id_endings: [order id, order no, order number, order num, order ref, ord id, parent id, chain id, ticket, ticket id]
# Words in the header of a column that may hold a series, or a part of one.
series_words: [strike, strk, stk, expiry, expiration, expir, maturity, osi, occ, opra, series, cp, pc, putcall, callput, right]
# Words in the header of a time which show that it is the order's, and words which show that it is something else's.
order_time_words: [order, ord, placed, entered, entry, submit, submitted, submission, create, created, creation, received, receipt,
                   recv, rcvd, sent, arrival, arrived, origination, originated]
other_time_words: [update, updated, upd, modified, modify, changed, last, fill, filled, exec, executed, execution, cancel, cancelled,
                   canceled, cxl, exp, expire, expires, expiry, expiration, maturity, until, till, gtd, settle, settlement, quote, nbbo,
                   bid, ask, offer, ack, acked, response, reject, rejected, close, closed, done, completed, report, export, exported,
                   loaded, underlying, duration, elapsed, latency]
# Signs that a column which is not read gives a fact. Its header has a word of each list in `header`, and a cell has one of
# `values`. Where none are listed, any figure or short code will do that does not mean "no".
hints:
  - { fact: price, header: [[limit, lmt, lim, order, ord, orig, original, entered, submitted], &prices [price, px, prc, pr, premium, prem]] }
  - { fact: price, header: [[limit, lmt], [order, ord, client, amt, amount, value, level]] }
  - { fact: quantity, header: [[order, ord, orig, original, entered, submitted], [qty, quantity, size, contracts]] }
  - { fact: nbb, header: [[nbb, nbbo, national], [nbb, bid], *prices] }
  - { fact: nbo, header: [[nbo, nbbo, national], [nbo, ask, offer], *prices] }
  - { fact: type, values: [mkt, market order] }
  - { fact: tif, values: [ioc, fok, opg, aoc, immediate or cancel, fill or kill, at the opening, auction or cancel] }
  - { fact: tif, header: [[tif]] }
  - { fact: iso, values: [iso, intermarket sweep, intermarket sweep order] }
  - { fact: iso, header: [[iso, sweep]] }
  - { fact: iso, header: [[exec, execinst], [inst, instr, instruction, instructions, execinst]], values: [f] }
  - { fact: participant, values: [mm, market maker] }
  - { fact: participant, header: [[customer, cust], [firm]], values: ["4"] }
  - { fact: participant, header: [[capacity, origin]], values: [m] }
  - { fact: phase, values: [pre open, halted] }
  - { fact: luld, header: [[luld]] }
# Words in a header which show that it is none of those.
not_hints: [avg, average, fill, filled, executed, last, cum, leaves, remaining, open, stop, trigger, underlying, max, type, time, date]
# Columns that say what kind of message a row is, and what they call a request to cancel. A long name counts in any column.
message_columns: [msg type, message type, msg, message, "35", tag 35, request, request type, event type, action, order action]
cancel_requests: [f, cancel, cxl, cxl req, cancel req, cancel request, cancel order, order cancel request]
# Columns of a reference file that set nothing.
remark_columns: [note, notes, source, sources, comment, comments, remark, remarks, reason, reasons, circular, circulars,
                 description, descriptions]

# Columns that hold the price of a trade, which the run then says.
trade_prices: [trade price, t price, fill price, execution price, avg price, average price]
# The largest 64-bit integer, which feeds write for no price.
no_price: "9223372036854775807"

values:
  right:
    call: [c, calls]
    put: [p, puts]
  side:
    buy: [b, bought, bot, bto, btc, bought to open, bought to close, bought to cover,
          buy to open, buy to close, buy open, buy close, buy to cover, "1", kauf, achat, compra]
    sell: [s, sold, sld, sto, stc, sold to open, sold to close, sold short,
           sell to open, sell to close, sell open, sell close, sell short, short sell, ss, "2", verkauf, vente, venta]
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
    market_maker: [mm, m]
  event:
    receipt: [new, new order]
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
singles: [single, simple, single leg, outright]
# A row that names a series is an option on these.
stocks: [stock, stocks, stk, cs, equity, etf]
other_assets: [fund, mutual fund, bond, future, futures, fut, forex, fx, crypto, fop, future option, futures option, warrant, war]
# Words which, in a symbol, a description or an `asset` column, mark an order with several legs.
spreads: [spread, vertical, calendar, diagonal, straddle, strangle, condor, ironcondor, butterfly, collar, combo, mleg, multileg, complex, bag,
          spreads, risk reversal, buy write, iron fly]
# Words which, in the title of a section, show that it repeats orders as their trades.
fill_titles: [trades, fills, executions, trade history, account trade history]
# Words which mark a row that undoes a trade.
undone_trades: [bust, busted, broken, reversal, reversed, void, voided, nullified, ca, trade cancel, trade cancelled, trade canceled,
                trade cxl, trade break, cancel trade, cancelled trade, canceled trade]
# Words which may do so in a remark.
cancel_words: [cxl, cxld, cancel, cancels, cancelled, canceled, cancellation, bust, busted, reversal, reversed, void, voided]
# Words which, in the side's column, mark an entry that is no order.
entries: [div, dividend, interest, wire, funds, journal, transfer, deposit, withdrawal, reinvest, fee, tax, expired, expiration,
          assigned, assignment, exercise, exercised, split, merger, adjustment, adj, gain, ach, moneylink, cash]
# Words that label a row of sums.
totals: [total, totals, subtotal]
# What the venue's column of a quotes file calls the whole market.
national: [nbbo, national, composite, consolidated, opra, all, "*"]
