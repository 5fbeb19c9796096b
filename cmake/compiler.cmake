# How our own code is compiled. None of this reaches a project that uses sojourn.
if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_CXX_EXTENSIONS OFF)
  set(CMAKE_COMPILE_WARNING_AS_ERROR ${SOJOURN_WERROR})
  add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    add_compile_options(-Wno-restrict) # It fires falsely on "text" + std::string.
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # It fires on the frames of coroutines, since a unit's sources are included like headers.
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>)
  endif()
  if(SOJOURN_SANITIZE)
    set(sanitizers address,undefined)
    if(SOJOURN_SANITIZE MATCHES "^(address|thread)$")
      set(sanitizers ${SOJOURN_SANITIZE})
    endif()
    add_compile_options(-fsanitize=${sanitizers} -fno-sanitize-recover=all -g1)
    add_link_options(-fsanitize=${sanitizers})
  endif()
endif()
# scripts/check-awaits keeps the forms that GCC miscompiles out of our own code.
add_compile_definitions($<$<CXX_COMPILER_ID:GNU>:SOJOURN_ACCEPT_GCC>)
if(MINGW)
  add_compile_options(-Wa,-mbig-obj) # A layer has more sections than an ordinary object file can hold.
endif()

# Compiling each target as one unit parses its headers once, which shortens a first build. Other build
# types are for editing, and go file by file.
if(NOT DEFINED CMAKE_UNITY_BUILD AND (CMAKE_BUILD_TYPE STREQUAL Release OR NOT PROJECT_IS_TOP_LEVEL))
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# For a target whose speed matters less than the time it takes to compile.
set(SOJOURN_LIGHT_OPTIMIZATION -O1 CACHE STRING "The release flag for code whose speed matters little")
function(sojourn_optimize_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${SOJOURN_LIGHT_OPTIMIZATION}>)
endfunction()

# For a target in which runs spend their time. Unoptimized and sanitized, it is 60 times as slow.
set(SOJOURN_HOT_OPTIMIZATION "" CACHE STRING "A flag, in any build type, for code run at each event or byte")
function(sojourn_optimize_hot target)
  target_compile_options(${target} PRIVATE ${SOJOURN_HOT_OPTIMIZATION})
endfunction()

if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_compile_options(-Wno-deprecated-declarations) # It fires inside std::stable_sort of GCC 12's library.
endif()
