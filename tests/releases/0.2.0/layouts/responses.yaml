holds: responses
columns:
  order_id: Ref
  status: { column: Code, values: { accepted: Y, rejected: "N*", cancelled: X } }
  reject_reason: { column: Text, values: { price: "E4*", size: "E1*" } }
  filled_quantity: Done
