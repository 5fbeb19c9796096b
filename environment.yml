# Compilers and libraries from conda-forge, for a machine on which you are not root. See docs/install.md.
name: sojourn
channels:
  - conda-forge
dependencies:
  - clang>=19
  - clangxx>=19
  - cmake>=3.25
  - ninja
  - pkg-config
  - libboost-devel
  - fmt
  - cli11
  - nlohmann_json
  - eigen
  - fast_float
  - howardhinnant_date
  - icu
  - zlib
  - libarchive
  - expat
  # This is for --mpi. On a cluster, leave it out, and use the cluster's own.
  - openmpi
  # This brings npm, from which the scripts get Chart.js.
  - nodejs
  # These are for the tests.
  - doctest
  - python>=3.11
  - simpy
