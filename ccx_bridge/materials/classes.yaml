# Written by scripts/fit_classes.py. The curves are medians of the laminates in the SNL/MSU/DOE fatigue database,
# version 29 (Mandell and Samborsky, Montana State University). `share` is the peak that lasts 1e5 cycles, over the
# static one. `softening` is fitted to glass/epoxy coupons of EPFL's CCFatigue platform (MIT licence) at R = 0.1.

glass_unidirectional:
  laminates: 56
  scatter: 0.97
  curves:
    - {R: 0.9, share: 0.731, slope: 28.23}
    - {R: 0.5, share: 0.516, slope: 13.40}
    - {R: 0.1, share: 0.420, slope: 10.21}
    - {R: -1, share: 0.407, slope: 9.79}
    - {R: 10, share: 0.612, slope: 19.69}

glass_triaxial:
  laminates: 112
  scatter: 1.04
  curves:
    - {R: 0.9, share: 0.695, slope: 23.60}
    - {R: 0.5, share: 0.465, slope: 11.20}
    - {R: 0.1, share: 0.366, slope: 8.53}
    - {R: -1, share: 0.366, slope: 10.50}
    - {R: 10, share: 0.576, slope: 17.39}

glass_biaxial:
  laminates: 25
  scatter: 0.76
  curves:
    - {R: 0.9, share: 0.736, slope: 30.88}
    - {R: 0.5, share: 0.524, slope: 14.66}
    - {R: 0.1, share: 0.428, slope: 11.16}
    - {R: -1, share: 0.300, slope: 10.66}
    - {R: 10, share: 0.474, slope: 13.77}
  softening: {most: 0.407, onset: 0.00031}

carbon:
  laminates: 11
  scatter: 1.10
  curves:
    - {R: 0.9, share: 0.835, slope: 86.59}
    - {R: 0.5, share: 0.684, slope: 41.09}
    - {R: 0.1, share: 0.608, slope: 31.30}
    - {R: -1, share: 0.616, slope: 21.52}
    - {R: 10, share: 0.732, slope: 42.54}

across:
  laminates: 13
  scatter: 0.58
  curves:
    - {R: 0.9, share: 0.764, slope: 35.87}
    - {R: 0.5, share: 0.567, slope: 17.02}
    - {R: 0.1, share: 0.474, slope: 12.97}
    - {R: -1, share: 0.389, slope: 13.38}
    - {R: 10, share: 0.564, slope: 24.37}
