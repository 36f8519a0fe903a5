# One carbon ply ends in the pressure side's spar cap, where the cap is getting thinner.
# The carbon's shear strength of 30 MPa stands for the one between its plies, and decides the result.
format: 1
analysis: submodel
title: IEA 15 MW blade, a ply drop in the spar cap
blade: windio:IEA-15-240-RWT
years: 25
site: {mean_wind: 10 m/s, turbulence: B, shear: 0.12, seed: 1}

detail: ply_drop
place: {span: 70 m, side: pressure, chord: 0.3}
ply_drop:
  ply_thickness: 1 mm  # assumed: the file's own ply is 5.2 mm thick
  taper: 10
  life: fatigue  # the fractions are of the drop's own fatigue life, as in the paper; `service` takes them of the 25 years
  life_fractions: [0.2, 0.6, 0.8, 1]

# The blade's file has no Yt, Yc or S for its carbon, implausibly low strengths for its glass, and skins that stop
# short of the trailing edge. The following mends that.
materials:
  CarbonUD: {Yt: 38.1 MPa, Yc: 82.18 MPa, S: 30.17 MPa, source: carbon_uniax of the IEA 22 MW turbine's windIO file}
  glass_uni: {S: 30.17 MPa, source: glass_uniax of the IEA 22 MW turbine's windIO file}
  glass_biax:
    {Xt: 177.6 MPa, Yt: 177.6 MPa, Xc: 166.5 MPa, Yc: 166.5 MPa, S: 406 MPa,
     source: "the file's moduli times the failure strains in Raeis Hosseiny and Jakobsen 2016, Table 4"}
zones:
  - {name: TE closure, add: true, arc: [0.92, 0.08], span: [29.25 m, 117 m], layup: "[glass_triax:2mm]"}
