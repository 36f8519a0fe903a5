format: 1
analysis: envelope
title: The 12 m blade under the design load cases of class IIA
blade: small-blade.yaml
wind: {class: IIA}
cases: [iec, flat-plate]
limits: {tower_clearance: 1.8 m}
