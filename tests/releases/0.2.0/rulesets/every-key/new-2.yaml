id: NEW-2
title: A pilot
amends: NEW-1
effective: 2021-06-01
expires: 2021-08-31
text_changes: [{ cite: 1(b), change: Narrows the band. }]
define:
  band:
    - { when: 0 < nbo <= 1.00, is: 0.40 }
    - { is: 20% * nbo }
