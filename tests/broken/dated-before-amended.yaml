id: broken
amends: SR-MIAX-2022-40
effective: 2020-01-02
thresholds: { band_cap: 2 }
