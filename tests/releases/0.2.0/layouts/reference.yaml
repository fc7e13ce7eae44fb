holds: reference
date_format: "%d.%m.%Y"
columns: { class: Root, member: Firm, exchange: Venue, from: Start, to: End, fact: What, value: Amount }
