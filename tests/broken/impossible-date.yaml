id: broken
amends: SR-MIAX-2022-40
effective: 2023-02-30
thresholds: { band_cap: 2 }
