# Where the files of data_files.sha256 come from. None of them is part of BladeLife.
# `files` maps a file or a folder in the data folder to the rest of its address, which follows `source`.
# `derived` marks files that were made from their source, and so cannot be downloaded.

origins:
- source: https://github.com/IEAWindSystems/IEA-15-240-RWT/raw/
  credit: IEA Wind, the IEA 15 MW reference turbine
  licence: Apache-2.0
  files:
    blades/v1/IEA-15-240-RWT.yaml: ac5248abd81a/WT_Ontology/IEA-15-240-RWT.yaml
    blades/v1/IEA-15-240-RWT_release1.0.yaml: 630f7cbc6a70/WT_Ontology/IEA-15-240-RWT.yaml
    reference/IEA-15/IEA-15-240-RWT_BeamDyn_blade.dat: ac5248abd81a/OpenFAST/IEA-15-240-RWT/IEA-15-240-RWT_BeamDyn_blade.dat
    reference/IEA-15/IEA_15MW_RWT_Blade_st_FPM.st: ac5248abd81a/HAWC2/IEA-15-240-RWT/IEA_15MW_RWT_Blade_st_FPM.st

- source: https://github.com/IEAWindSystems/IEA-22-280-RWT/raw/
  credit: IEA Wind, the IEA 22 MW reference turbine
  licence: Apache-2.0
  files:
    blades/v1/IEA-22-280-RWT.yaml: 57979ece000e/windIO/IEA-22-280-RWT.yaml

- source: https://github.com/WISDEM/WISDEM/raw/
  credit: WISDEM, the NREL 5 MW reference turbine
  licence: Apache-2.0
  files:
    blades/v1/nrel5mw.yaml: 929c5abefd81/examples/02_reference_turbines/nrel5mw.yaml
    blades/v2/nrel5mw.yaml: 912ad03711b6/examples/02_reference_turbines/nrel5mw.yaml

- source: https://github.com/sandialabs/pyNuMAD/raw/
  credit: Sandia National Laboratories, pyNuMAD
  licence: BSD-3-Clause
  files:
    blades/v1/BAR0_NREL_1_4_2021.yaml: de09516cf162/src/pynumad/data/blade_yamls/BAR0_NREL_1_4_2021.yaml

- source: https://github.com/sandialabs/NuMAD/raw/
  credit: Sandia National Laboratories, NuMAD
  licence: BSD-3-Clause
  files:
    blades/numad/SNL61p5m: dc64ea5992b4/examples/referenceModels/SNL61p5m/SNL61p5m_NuMAD_121212
    blades/numad/NRT: ef1347697b0f/examples/NRT_537kg_44rpm/NuMAD

- source: https://github.com/NREL/ROSCO/raw/
  credit: NREL, ROSCO
  licence: Apache-2.0
  files:
    reference/NREL5MW/Cp_Ct_Cq.NREL5MW.txt: fc11f4398487/Examples/Test_Cases/NREL-5MW/Cp_Ct_Cq.NREL5MW.txt

- source: https://github.com/OpenFAST/openfast_toolbox/raw/d34b283c1aa1/
  credit: OpenFAST, openfast_toolbox
  licence: Apache-2.0
  files:
    loads/FASTOutBin.outb: openfast_toolbox/io/tests/example_files/FASTOutBin.outb
    loads/FASTOutBin_ID4.outb: openfast_toolbox/io/tests/example_files/FASTOutBin_ID4.outb
    loads/HAWC2_out_ascii.dat: openfast_toolbox/io/tests/example_files/HAWC2_out_ascii.dat
    loads/HAWC2_out_ascii.sel: openfast_toolbox/io/tests/example_files/HAWC2_out_ascii.sel
    loads/HAWC2_out_bin.dat: openfast_toolbox/io/tests/example_files/HAWC2_out_bin.dat
    loads/HAWC2_out_bin.sel: openfast_toolbox/io/tests/example_files/HAWC2_out_bin.sel
    loads/fastout_allnodes.outb: data/example_files/fastout_allnodes.outb

- source: "the Python package pcrunch 2.1.5: pCrunch/test/data/"
  credit: pCrunch
  licence: Apache-2.0
  files:
    loads/AOC_WSt.out: AOC_WSt.out
    loads/AOC_WSt.outb: AOC_WSt.outb
    loads/DLC1.1_0_NREL5MW_OC3_spar_0.outb: DLC1p1/DLC1.1_0_NREL5MW_OC3_spar_0.outb
    loads/DLC2.3_1.out: DLC2.3_1.out
    loads/Test1.outb: Test1.outb
    loads/Test3.outb: Test3.outb

- source: https://github.com/Luwen-Zhang/SNEnsemble/raw/79635196aa42/data/
  credit: &snl Mandell and Samborsky, Montana State University, the SNL/MSU/DOE fatigue database, version 29
  licence: &sponsored sponsored by the US Government, with a disclaimer and no stated restriction
  files:
    coupons/snl_msu_doe_v29.xlsx: 2019_SNL_MSU_DOE_Composite-Materials-Database_Wind_29pt0.xlsx

- source: coupons/snl_msu_doe_v29.xlsx
  derived: Rows of that workbook as CSV, with headings of our own. Neither this extract nor a script for it is published.
  credit: *snl
  licence: *sponsored
  files:
    coupons/snl_adhesive_cls_growth.csv: ", the crack lengths of the cracked lap shear coupons"
    coupons/snl_adhesive_lap_shear.csv: ", the notched lap shear tests"
    coupons/snl_dd16_residual_and_two_block.csv: ", DD16's residual strengths and two-block tests"
    coupons/snl_dd_blocks_wisperx_residual.csv: ", the DD laminates' static, constant-amplitude, block and spectrum tests"
    coupons/snl_delamination_toughness.csv: ", the DCB, ENF and MMB tests of laminates"
    coupons/snl_msu_doe_qq1.csv: ", the laminate QQ1"
    coupons/snl_ply_drop_sn.csv: ", the coupons with ply drops"

- source: https://github.com/EPFL-ENAC/CCFatiguePlatform
  derived: One table of 23 coupons' loop stiffnesses. Neither this table nor a script for it is published.
  credit: EPFL, CCFatiguePlatform
  licence: MIT
  files:
    coupons/epfl_stiffness_loss.csv: /tree/b342dc81905b

- source: https://github.com/EPFL-ENAC/CCFatiguePlatform
  derived: >-
    A load sequence of that repository, as one column headed "level". It has 12,831 cycles on levels 1 to 64, and is
    taken to be WISPERX from that count. Its path there is not recorded, and this file is not published.
  credit: EPFL, CCFatiguePlatform
  licence: MIT
  files:
    loads/wisperx_levels.csv: ""

- source: Smith and Chopra, AIAA-90-0962
  derived: Taken from the paper, with the points model-read from its printed figures. This file is not published.
  credit: Chandra and Chopra's tests
  licence: none stated
  files:
    benchmarks/box_beam_design.yaml: ", the beams' sizes, layups and moduli"
    benchmarks/box_beam_measured.csv: ", figures 5 to 8"
