id: [broken
