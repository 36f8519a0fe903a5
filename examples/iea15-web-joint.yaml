# Of the four web feet at 35 m, the study takes the one with the most fatigue damage. Without `place`, it searches the
# whole span.
format: 1
analysis: submodel
title: IEA 15 MW blade, a web joint
blade: windio:IEA-15-240-RWT
years: 25
site: {mean_wind: 10 m/s, turbulence: B, shear: 0.12, seed: 1}

detail: web_joint
place: {span: 35 m}
joints: {adhesive: norpol_adhesive, thickness: 8 mm, overhang: 50 mm}  # the sizes are assumed
interface: bond-line.yaml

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
