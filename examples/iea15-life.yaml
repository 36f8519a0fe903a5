# The IEA 15 MW reference blade through 25 years of class IB wind.
#   bladelife run iea15-life.yaml --out results
# `bladelife info windio:IEA-15-240-RWT` names what its file lacks. The overrides below mend that.
format: 1
analysis: life
title: IEA 15 MW blade, 25 years in class IB wind
blade: windio:IEA-15-240-RWT
years: 25
site: {mean_wind: 10 m/s, turbulence: B, shear: 0.12, seed: 1}

materials:
  CarbonUD:
    # Zero in the file. Its density of 1220 kg/m³ is doubtful too, but the blade's published mass rests on it.
    source: >-
      Yt, Yc and S from carbon_uniax of the IEA 22 MW turbine's windIO file;
      fibre degradation constants from Cárdenas et al., Table 1 (Shokrieh's, for AS4/3501-6)
    Yt: 38.1 MPa
    Yc: 82.18 MPa
    S: 30.17 MPa
    strength_loss:
      fibre_tension: {alpha: 10.03, beta: 0.473}
      fibre_compression: {alpha: 49, beta: 0.025}
    stiffness_loss:
      fibre: {lambda: 14.57, gamma: 0.3024}
  glass_biax:
    # The file's 42.9 MPa in tension and 103.4 MPa in shear both mean failure at under 0.4 % strain.
    # With the latter, the outer webs fail under the first gust at rated wind.
    source: >-
      the file's moduli times the failure strains in Raeis Hosseiny and Jakobsen 2016, Table 4: those of biax,
      and for S twice that of uniax in compression, since the fibres of a ±45° fabric take half its shear strain
    Xt: 177.6 MPa
    Yt: 177.6 MPa
    Xc: 166.5 MPa
    Yc: 166.5 MPa
    S: 406 MPa
  glass_uni:
    source: glass_uniax of the IEA 22 MW turbine's windIO file
    S: 30.17 MPa
  # The file has no S-N slope for these two.
  Gelcoat:
    source: the slope of the file's glass/epoxy laminates
    fatigue: {slope: 10}
  medium_density_foam:
    source: the slope of the file's glass/epoxy laminates
    fatigue: {slope: 10}

# From 25 % span outwards the file's skins stop short of the trailing edge, and it has no bond there.
# This carries the inner skin round the trailing edge, as in the IEA 22 MW blade. It adds 0.5 t.
zones:
  - {name: TE closure, add: true, arc: [0.92, 0.08], span: [29.25 m, 117 m], layup: "[glass_triax:2mm]"}
