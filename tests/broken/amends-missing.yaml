id: broken
amends: SR-MIAX-2022-41
thresholds: { band_cap: 2 }
