# Each layer is an object library, so that its tests link only the layers below it.
# A layer with needs of its own states them in its layer.cmake.
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

add_library(sojourn STATIC)
add_library(sojourn::sojourn ALIAS sojourn)

function(sojourn_usage target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # A fused multiply-add changes the last bit of a draw, and draws are inlined into users' code.
  target_compile_options(${target} PUBLIC -ffp-contract=off)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/framework>)
  target_link_libraries(${target} PUBLIC Boost::headers PRIVATE fmt::fmt Threads::Threads)
endfunction()
sojourn_usage(sojourn)

foreach(layer random stats input kernel components experiment report cli)
  file(GLOB sources CONFIGURE_DEPENDS sojourn/${layer}/*.cpp)
  if(sources)
    add_library(sojourn_${layer} OBJECT ${sources})
    sojourn_usage(sojourn_${layer})
    target_sources(sojourn PRIVATE $<TARGET_OBJECTS:sojourn_${layer}>)
    include(sojourn/${layer}/layer.cmake OPTIONAL)
  endif()
endforeach()
target_sources(sojourn PRIVATE sojourn/error.hpp)
set_target_properties(sojourn PROPERTIES LINKER_LANGUAGE CXX)
