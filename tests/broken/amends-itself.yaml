id: broken
amends: broken
thresholds: { band_cap: 2 }
