# A debond of 1 m is found in the trailing edge in year 8. How long may the blade run?
format: 1
analysis: life
title: IEA 15 MW blade, a debond found in year 8
blade: windio:IEA-15-240-RWT
years: 25
site: {mean_wind: 10 m/s, turbulence: B, shear: 0.12, seed: 1}

inspection:
  age: 8 years
  debonds:
    - {line: trailing edge, span: [44.5 m, 45.5 m]}

# These are as in iea15-life.yaml.
doubtful_values: replace
zones:
  - {name: TE closure, add: true, arc: [0.92, 0.08], span: [29.25 m, 117 m], layup: "[glass_triax:2mm]"}
