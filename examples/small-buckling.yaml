format: 1
analysis: buckling
title: The 12 m blade, parked flat to a storm
blade: small-blade.yaml
mesh: {elements: 2000}
loads:
  - {type: pressure, side: pressure, value: 2.5 kPa}
