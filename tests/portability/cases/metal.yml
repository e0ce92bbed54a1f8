# Made up for the test.
DATA:
  - type: tabulated nk
    data: |
        0.6 0.3 2.9
        0.8 0.2 4.6
