id: broken
amends: SR-MIAX-2022-40
exchange: PEARL
thresholds: { band_cap: 2 }
