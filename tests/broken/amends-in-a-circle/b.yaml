id: b
amends: a
thresholds: { band_cap: 2 }
