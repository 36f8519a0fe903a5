# conda env create -f environment.yml && conda activate bladelife && pip install .
name: bladelife
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - freecad
  - calculix # the stock solver, as the independent check
  - c-compiler
  - fortran-compiler
  - binutils # ar and objcopy under their plain names
  - make
  - cmake
  - arpack
  - libopenblas
  - openblas
  - mumps-seq
  - suitesparse
  - numpy>=2
  - scipy>=1.15
  - h5py
  - distributed
  - dask-jobqueue
