COMMENTS: |
    Made up
DATA:
  - type: formula 4
    wavelength_range: 0.3 2
    coefficients: 2 0.3 1 0.2 2 0 0 0 0 -0.01 2
  - type: tabulated k
    data: |
        0.4 1e-6
        0.5 2e-6
        1.5 0
PROPERTIES:
  - type: formula A
