{ id: NEW-W, amends: NEW-1, withdrawn: 2021-03-01, thresholds: { share: 100% } }
