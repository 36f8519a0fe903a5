format: 1
materials:
  ud: {from: glass_epoxy_ud, thickness: 2 mm}
ply: ud
stations:
  - {span: 0, chord: 0.3, airfoil: circle}
  - {span: 3, chord: 0.3, airfoil: circle}
zones:
  - {name: wall, layup: "[0]"}
rotor: {hub_radius: 0.2 m, hub_height: 20 m, rated_power: 3 kW, min_rpm: 60, max_rpm: 120, tip_speed_ratio: 5}
