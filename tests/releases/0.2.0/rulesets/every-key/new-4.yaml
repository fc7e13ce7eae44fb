{ id: NEW-4, title: On the same day, amends: NEW-3, effective: 2021-08-02, models: [NEW-X], thresholds: { margin: 1.00 } }
