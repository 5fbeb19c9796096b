# The models and the loops are each compiled by themselves, with the flags that a user's would have.
add_library(bench_rivals OBJECT models.cpp loops.cpp)
set_target_properties(bench_rivals PROPERTIES UNITY_BUILD OFF)
# The rest of what is timed.
add_library(bench_timed OBJECT draws.cpp features.cpp growth.cpp movement.cpp steering.cpp studies.cpp)
target_compile_options(bench_timed PRIVATE -Wno-missing-braces)
foreach(target bench_rivals bench_timed)
  target_link_libraries(${target} PRIVATE sojourn fmt::fmt)
endforeach()

add_executable(sojourn_bench main.cpp curve.cpp measure.cpp memory.cpp precision.cpp programs.cpp
                             shapes.cpp tables.cpp workloads.cpp)
target_link_libraries(sojourn_bench PRIVATE bench_rivals bench_timed sojourn fmt::fmt nlohmann_json::nlohmann_json)
sojourn_optimize_lightly(sojourn_bench)
set_target_properties(sojourn_bench PROPERTIES OUTPUT_NAME sojourn-bench RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(TARGET sojourn_program)
  add_dependencies(sojourn_bench sojourn_program)
endif()

# A loop's time is that of its faster build.
set(SOJOURN_BENCH_COMPILER "" CACHE STRING "A second compiler for the hand-written loops")
if(SOJOURN_BENCH_COMPILER)
  set(boost_folders $<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>)
  add_custom_command(OUTPUT second_loops.o DEPENDS loops.cpp DEPFILE second_loops.d
    COMMAND ${SOJOURN_BENCH_COMPILER} -std=c++20 -O3 -DNDEBUG -ffp-contract=off -DSOJOURN_ACCEPT_GCC
            -I${PROJECT_SOURCE_DIR}/framework "-idirafter$<JOIN:${boost_folders},;-idirafter>"
            -MD -MF second_loops.d -c ${CMAKE_CURRENT_SOURCE_DIR}/loops.cpp -o second_loops.o
    COMMAND_EXPAND_LISTS VERBATIM)
  target_sources(sojourn_bench PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/second_loops.o)
endif()

configure_file(peer_simpy.py ${PROJECT_BINARY_DIR}/peer_simpy.py COPYONLY)
find_library(SOJOURN_SYSTEMC systemc)
if(SOJOURN_SYSTEMC AND NOT SOJOURN_SANITIZE)
  add_executable(peer-systemc systemc/peer.cpp)
  target_link_libraries(peer-systemc PRIVATE sojourn ${SOJOURN_SYSTEMC})
  # SystemC refuses to link unless this names the standard that it was built with.
  target_compile_definitions(peer-systemc PRIVATE SC_CPLUSPLUS=201703L)
  set_target_properties(peer-systemc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(sojourn_bench peer-systemc)
endif()
