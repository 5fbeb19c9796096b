# Finds the libraries that the build cannot do without, and names all that are missing at once.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW) # Boost is found by its own package file.
endif()
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL ON) # The tests may then link what a layer has found.
endif()
# A compiler from conda needs conda's libraries, and CMake would find some of the system's first.
cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH compiler_folder)
if(DEFINED ENV{CONDA_PREFIX} AND compiler_folder PATH_EQUAL "$ENV{CONDA_PREFIX}/bin")
  list(APPEND CMAKE_PREFIX_PATH $ENV{CONDA_PREFIX})
endif()
find_package(Threads REQUIRED)
set(sojourn_missing "")

macro(sojourn_note_missing name debian conda)
  string(APPEND sojourn_missing "\n  ${name} (Debian: ${debian}; conda-forge: ${conda})")
endmacro()

# Further arguments go to find_package.
macro(sojourn_require package debian conda)
  find_package(${package} ${ARGN} QUIET)
  if(NOT ${package}_FOUND)
    set(least_version ${ARGN})
    list(FILTER least_version INCLUDE REGEX "^[0-9]")
    string(JOIN " " name ${package} ${least_version})
    sojourn_note_missing(${name} ${debian} ${conda})
  endif()
endmacro()

sojourn_require(Boost libboost-dev libboost-devel 1.74 CONFIG)
sojourn_require(fmt libfmt-dev fmt)
sojourn_require(CLI11 libcli11-dev cli11)
sojourn_require(nlohmann_json nlohmann-json3-dev nlohmann_json)
sojourn_require(FastFloat libfast-float-dev fast_float)
sojourn_require(date libhowardhinnant-date-dev howardhinnant_date)
sojourn_require(Eigen3 libeigen3-dev eigen CONFIG)
sojourn_require(ZLIB zlib1g-dev zlib)
sojourn_require(LibArchive libarchive-dev libarchive)
sojourn_require(EXPAT libexpat1-dev expat)
sojourn_require(ICU libicu-dev icu COMPONENTS uc)
if(SOJOURN_BUILD_TESTS)
  sojourn_require(doctest doctest-dev doctest)
endif()

if(sojourn_missing)
  message(FATAL_ERROR "sojourn needs these libraries, which were not found:${sojourn_missing}\n"
                      "Install them, or name their prefix with -DCMAKE_PREFIX_PATH=FOLDER.")
endif()
