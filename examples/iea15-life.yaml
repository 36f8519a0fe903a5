# The IEA 15 MW reference blade through 25 years of class IB wind.
#   bladelife run iea15-life.yaml --out results
format: 1
analysis: life
title: IEA 15 MW blade, 25 years in class IB wind
blade: windio:IEA-15-240-RWT
years: 25
site: {mean_wind: 10 m/s, turbulence: B, shear: 0.12, seed: 1}

# `bladelife info windio:IEA-15-240-RWT` names the strengths that its file lacks or has wrong. The library's take their
# place, and the results list each one.
doubtful_values: replace

# From 25 % span outwards the file's skins stop short of the trailing edge, and it has no bond there.
# This carries the inner skin round the trailing edge, as in the IEA 22 MW blade. It adds 0.5 t.
zones:
  - {name: TE closure, add: true, arc: [0.92, 0.08], span: [29.25 m, 117 m], layup: "[glass_triax:2mm]"}
