header: false
decimal: point
columns:
  date: "#1"
  time: { column: "#2", as: milliseconds }
  class: "#3"
  expiration: "#4"
  right: "#5"
  strike: { column: "#6", divide_by: 1000 }
  side: { column: "#7", as: sign }
  quantity: "#7"
  price: { column: "#8", as: [fill_price, unsigned] }
  member: "#9"
  asset: "#10"
