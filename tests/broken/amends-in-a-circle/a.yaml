id: a
amends: b
thresholds: { band_cap: 2 }
