# Chooses Clang, before project(), unless the user, a toolchain file or an earlier run has named a compiler.
# GCC miscompiles some coroutines: see docs/processes.md#gcc.
if(DEFINED CMAKE_CXX_COMPILER OR NOT "$ENV{CXX}" STREQUAL "" OR CMAKE_TOOLCHAIN_FILE
   OR DEFINED ENV{CMAKE_TOOLCHAIN_FILE} OR CMAKE_GENERATOR MATCHES "Visual Studio|Xcode")
  return()
endif()

function(sojourn_is_recent_clang result program)
  execute_process(COMMAND ${program} -dumpversion OUTPUT_VARIABLE version ERROR_QUIET)
  if(NOT version VERSION_GREATER_EQUAL 19)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

# A conda environment that has a compiler has libraries that go with it, and with no other.
set(where "")
if(DEFINED ENV{CONDA_PREFIX} AND (EXISTS $ENV{CONDA_PREFIX}/bin/c++ OR EXISTS $ENV{CONDA_PREFIX}/bin/clang++))
  set(where PATHS $ENV{CONDA_PREFIX}/bin NO_DEFAULT_PATH)
endif()
find_program(sojourn_clang NAMES clang++ clang++-19 clang++-20 clang++-21 clang++-22 clang++-23 NAMES_PER_DIR
             ${where} VALIDATOR sojourn_is_recent_clang NO_CACHE)
if(sojourn_clang)
  set(CMAKE_CXX_COMPILER ${sojourn_clang})
  string(REGEX REPLACE "\\+\\+([^/]*)$" "\\1" sojourn_clang ${sojourn_clang})
  if(NOT DEFINED CMAKE_C_COMPILER AND "$ENV{CC}" STREQUAL "" AND EXISTS ${sojourn_clang})
    set(CMAKE_C_COMPILER ${sojourn_clang})
  endif()
endif()
