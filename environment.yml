# All that vgm needs, from conda-forge and without root. ./setup makes this environment by itself
# if a library is missing. By hand: conda env create -f environment.yml
name: vgm
channels:
  - conda-forge
dependencies:
  # To build.
  - c-compiler
  - make
  - autoconf
  - automake
  - libtool
  - pkg-config
  - gmp
  - mpfr
  - libflint
  - fftw
  - zlib
  - libiconv
  - readline
  # To read more kinds of file.
  - hdf5
  - libnetcdf
  - libmatio
  - libzip
  - expat
  - lz4-c
  - liblzma-devel
  # For the tests, and for pip install.
  - cmocka
  - python
  - pip
  - setuptools
  - numpy
