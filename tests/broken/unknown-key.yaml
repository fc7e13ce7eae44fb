id: broken
amends: SR-MIAX-2022-40
treshold: { band_cap: 2 }
