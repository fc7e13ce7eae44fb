{ sheet: Second, columns: { date: Day, side: Way, price: Limit } }
