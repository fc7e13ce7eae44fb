{ columns: { side: side }, doubts: [Which column is the price?] }
