# The materials that any blade or study can name. Each holds what its source gives and nothing else:
# the audit names what is missing.

cardenas_ply:
  source: >-
    Cárdenas, Probst and Elizalde, Table 1, whose fatigue constants are Shokrieh's for AS4/3501-6.
    The table has no density or Poisson's ratio: give them.
  fibre: carbon
  E1: 147.0e+9
  E2: 8.87e+9
  G12: 5.0e+9
  Xt: 820.0e+6
  Xc: 450.0e+6
  Yt: 45.0e+6
  Yc: 175.0e+6
  S: 137.0e+6
  fatigue:
    fibre: {A: 1.3689, B: 0.1097}
    transverse: {A: 0.999, B: 0.096}
    shear: {A: 0.099, B: 0.186}
  strength_loss:
    fibre_tension: {alpha: 10.03, beta: 0.473}
    fibre_compression: {alpha: 49, beta: 0.025}
    matrix_tension: {alpha: 9.6287, beta: 0.1255}
    matrix_compression: {alpha: 67.36, beta: 0.0011}
    shear: {alpha: 0.16, beta: 9.11}
  stiffness_loss:
    fibre: {lambda: 14.57, gamma: 0.3024}
    transverse: {lambda: 14.77, gamma: 0.1155}
    shear: {lambda: 0.7, gamma: 11}

glass_polyester_ud:
  source: Shah 2014, Tables 3-17 and 7-1. They have no density, so give one.
  fibre: glass
  E1: 48.11e+9
  E2: 11.21e+9
  G12: 4.42e+9
  nu12: 0.28
  Xt: 965.5e+6
  Xc: 978.0e+6
  Yt: 33.5e+6
  Yc: 171.8e+6
  S: 48.69e+6

s2_glass_epoxy_ud:
  source: >-
    Shah 2014, Table A-1, which gives ranges: their middles for the density and the elastic constants, and their low
    ends for the strengths.
  fibre: glass
  density: 1990
  E1: 56.0e+9
  E2: 18.0e+9
  G12: 7.5e+9
  nu12: 0.27
  Xt: 1540.0e+6
  Xc: 690.0e+6
  Yt: 41.0e+6
  Yc: 110.0e+6
  S: 62.0e+6

carbon_epoxy_ud:
  source: Shah 2014, Table A-2 (T300/5208)
  fibre: carbon
  density: 1600
  E1: 181.0e+9
  E2: 10.22e+9
  G12: 7.17e+9
  nu12: 0.28
  Xt: 1500.0e+6
  Xc: 1500.0e+6
  Yt: 40.0e+6
  Yc: 246.0e+6
  S: 68.0e+6

aramid_epoxy_ud:
  source: Shah 2014, Table A-3 (Kevlar)
  fibre: aramid
  density: 1400
  E1: 76.0e+9
  E2: 5.5e+9
  G12: 2.3e+9
  nu12: 0.196
  Xt: 1400.0e+6
  Xc: 235.0e+6
  Yt: 12.0e+6
  Yc: 53.0e+6
  S: 34.0e+6

glass_epoxy_ud:
  source: >-
    Raeis Hosseiny and Jakobsen 2016, Table 3 (lamina 2). Xt and Xc are E1 times the failure strains of their
    Table 4 (uniax). Yt, Yc and S are the low ends of the ranges for glass/epoxy in Shah 2014, Table A-1.
  fibre: glass
  density: 1915
  E1: 43.05e+9
  E2: 13.43e+9
  G12: 5.05e+9
  G23: 5.05e+9
  nu12: 0.268
  nu23: 0.33
  Xt: 904.0e+6
  Xc: 646.0e+6
  Yt: 41.0e+6
  Yc: 110.0e+6
  S: 62.0e+6

glass_epoxy_ud_50:
  source: >-
    Raeis Hosseiny and Jakobsen 2016, Table 3 (lamina 1, 50 % fibre). Xt and Xc are E1 times the failure strains of
    their Table 4 (uniax). Yt, Yc and S are the low ends of the ranges for glass/epoxy in Shah 2014, Table A-1.
  fibre: glass
  density: 1845
  E1: 39.5e+9
  E2: 12.1e+9
  G12: 4.54e+9
  G23: 4.54e+9
  nu12: 0.275
  nu23: 0.333
  Xt: 830.0e+6
  Xc: 593.0e+6
  Yt: 41.0e+6
  Yc: 110.0e+6
  S: 62.0e+6

glass_epoxy_biax:
  source: Raeis Hosseiny and Jakobsen 2016, Table 4
  plies:
    - {material: glass_epoxy_ud_50, angle: 45}
    - {material: glass_epoxy_ud_50, angle: -45}

glass_epoxy_triax:
  source: Raeis Hosseiny and Jakobsen 2016, Table 4
  plies:
    - {material: glass_epoxy_ud_50, angle: 45, share: 0.35}
    - {material: glass_epoxy_ud_50, angle: 0, share: 0.30}
    - {material: glass_epoxy_ud_50, angle: -45, share: 0.35}

epoxy:
  source: Raeis Hosseiny and Jakobsen 2016, Table 1
  kind: resin
  density: 1140
  E: 4.0e+9
  G: 1.48e+9
  nu: 0.35
  Xt: 75.0e+6
  Xc: 150.0e+6
  S: 70.0e+6

pvc_foam_h80:
  source: Shah 2014, Table 3-6 (Divinycell H80), with the compressive modulus
  kind: core
  density: 80
  E: 90.0e+6
  G: 27.0e+6
  Xt: 2.5e+6
  Xc: 1.4e+6
  S: 1.15e+6

balsa:
  source: >-
    End-grain balsa in release 1.0 of the IEA 15 MW turbine's windIO file, after Ashby 2011 and Easterling 1982.
    It has no strengths.
  kind: core
  density: 110
  E1: 50.0e+6
  E2: 50.0e+6
  E3: 2.73e+9
  G12: 16.67e+6
  G13: 150.0e+6
  G23: 150.0e+6
  nu12: 0.5

norpol_adhesive:
  source: Shah 2014, Table 3-14, and the middle of the density range in Table 3-5
  kind: adhesive
  density: 1135
  E: 1.82e+9
  nu: 0.34
  Xt: 51.25e+6

# The following are measured, in the SNL/MSU/DOE fatigue database, version 29 (Mandell and Samborsky).

elt5500_ud:
  source: >-
    SNL/MSU/DOE database v29, sheet "3D Tests": Vectorply E-LT-5500 in Hexion RIMR 135 epoxy, means. Yt is the first
    crack, and S the stress at 5 % strain. The slope is that of UNI-ELT5500-EP1 at R = 0.1. The density is Resor's, in
    SAND2013-2569.
  fibre: glass
  density: 1920
  E1: 44.6e+9
  E2: 16.9e+9
  E3: 16.7e+9
  G12: 3.49e+9
  G13: 3.77e+9
  G23: 3.46e+9
  nu12: 0.264
  Xt: 1236.0e+6
  Xc: 770.0e+6
  Yt: 43.7e+6
  Yc: 175.0e+6
  S: 55.8e+6
  fatigue: {slope: 9.9}

saertex_biax:
  source: >-
    SNL/MSU/DOE database v29, DB-BIAX-SWA-EP1: a ±45° glass fabric in epoxy, as one ply; medians and fitted curves. The
    density, G12 and nu12 are those of Resor's Saertex(DB), in SAND2013-2569. S is not measured: it is G12 times twice
    the strain at which elt5500_ud fails in compression.
  fibre: glass
  construction: biaxial
  density: 1780
  E1: 11.95e+9
  E2: 11.95e+9
  G12: 11.8e+9
  nu12: 0.49
  Xt: 173.0e+6
  Xc: 176.0e+6
  Yt: 173.0e+6
  Yc: 176.0e+6
  S: 407.0e+6
  fatigue:
    fibre: &biax_curves
      scatter: 0.28
      curves:
        - {R: 0.1, strength: 194.6e+6, slope: 11.92}
        - {R: -1, strength: 142.0e+6, slope: 10.76}
        - {R: 10, strength: 173.8e+6, slope: 19.94}
    transverse: *biax_curves

qq1_triax:
  source: >-
    SNL/MSU/DOE database v29, MD-QQ1-EP2-S: [±45/0_2]s of Saertex glass fabrics in epoxy, as one ply; medians and fitted
    curves. The density, G12 and nu12 are those of Resor's SNL(Triax), in SAND2013-2569. S is not measured: it is G12
    times twice the strain at which elt5500_ud fails in compression.
  fibre: glass
  construction: triaxial
  density: 1850
  E1: 32.6e+9
  E2: 17.7e+9
  G12: 7.2e+9
  nu12: 0.39
  Xt: 855.0e+6
  Xc: 703.0e+6
  Yt: 148.0e+6
  Yc: 268.0e+6
  S: 249.0e+6
  fatigue:
    fibre:
      scatter: 0.32
      curves:
        - {R: 0.5, strength: 1212.4e+6, slope: 8.23}
        - {R: 0.1, strength: 1350.7e+6, slope: 6.35}
        - {R: -0.5, strength: 1193.2e+6, slope: 7.01}
        - {R: -1, strength: 860.6e+6, slope: 7.64}
        - {R: -2, strength: 713.6e+6, slope: 15.94}
        - {R: 10, strength: 697.4e+6, slope: 21.9}
    transverse:
      scatter: 0.33
      curves:
        - {R: 0.7, strength: 144.4e+6, slope: 19.67}
        - {R: 0.5, strength: 156.9e+6, slope: 13.8}
        - {R: 0.1, strength: 147.5e+6, slope: 12.14}
        - {R: -0.5, strength: 170.2e+6, slope: 8.92}
        - {R: -1, strength: 177.8e+6, slope: 8.43}
        - {R: -2, strength: 284.9e+6, slope: 9.47}
        - {R: 10, strength: 236.0e+6, slope: 24.24}

px35_carbon_ud:
  source: >-
    SNL/MSU/DOE database v29, Zoltek PX35 in epoxy at 62 % fibre: medians, and the slope at R = 0.1. Yc is that of
    MD-P2B across its carbon. The density, G12, nu12 and S are those of carbon_epoxy_ud.
  fibre: carbon
  density: 1600
  E1: 141.0e+9
  E2: 9.17e+9
  G12: 7.17e+9
  nu12: 0.28
  Xt: 2192.0e+6
  Xc: 1517.0e+6
  Yt: 52.7e+6
  Yc: 237.0e+6
  S: 68.0e+6
  fatigue: {slope: 16.7}

ep135g3_adhesive:
  source: >-
    SNL/MSU/DOE database v29, Hexion EP135G3/EKH1376. E and the slope in tension are of the neat adhesive, and Xt is its
    curve at one cycle. S and the curves in shear are the mean stress in notched laps 25 mm long and 3 mm thick. GIc and
    GIIc are medians. Xc and nu are those of the resin EP1, and the density is that of the IEA 15 MW turbine's adhesive.
  kind: adhesive
  density: 1100
  E: 3.9e+9
  nu: 0.345
  Xt: 64.6e+6
  Xc: 91.1e+6
  S: 13.4e+6
  GIc: 624
  GIIc: 3051
  fatigue:
    fibre: &neat_curves {scatter: 0.63, curves: [{R: 0.1, strength: 64.6e+6, slope: 18.5}]}
    transverse: *neat_curves
    shear:
      scatter: 0.22
      curves: [{R: 0.1, strength: 26.5e+6, slope: 8.1}, {R: -1, strength: 26.0e+6, slope: 6.62}]

pvc_foam_c70_130:
  source: Airex C70.130, from its data sheet as release 1.0 of the IEA 15 MW turbine's windIO file quotes it
  kind: core
  density: 130
  E: 129.2e+6
  G: 48.9e+6
  Xt: 4.0e+6
  Xc: 3.0e+6
  S: 2.4e+6
