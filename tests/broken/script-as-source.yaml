id: broken
amends: SR-MIAX-2022-40
thresholds: { band_cap: 2 }
sources:
  - { title: A filing, url: "javascript:alert(1)" }
