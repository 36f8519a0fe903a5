format: 1
analysis: buckling
title: The 12 m blade, parked flat to a storm
blade: small-blade.yaml
loads:
  - {type: pressure, side: pressure, value: 2.5 kPa}
