id: broken
amends: SR-MIAX-2022-40
thresholds: { band_percent: 40 }
