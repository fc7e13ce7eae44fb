{ id: NEW-3, title: Extends the pilot, amends: NEW-2, effective: 2021-08-02, expires: 2021-12-31 }
