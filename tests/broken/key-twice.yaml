id: broken
amends: SR-MIAX-2022-40
thresholds:
  band_cap: 2.00
  band_cap: 3.00
