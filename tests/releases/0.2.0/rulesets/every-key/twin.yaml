{ id: TWIN-1, exchange: TWIN, effective: 2021-07-01, copies: NEW@2021-07-01 }
