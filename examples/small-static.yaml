format: 1
analysis: static
title: The 12 m blade in a gust, and on to collapse
blade: small-blade.yaml
mesh: {elements: 600}
loads:
  - {type: aerodynamic, wind: 16 m/s, rpm: 52, pitch: 0}
  - {type: rotation, rpm: 52}
  - {type: gravity, acceleration: [0, 9.81, 0]}
progressive: true
