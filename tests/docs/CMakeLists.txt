# Every program in docs/examples is built and run, and the manual is held to those files.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/examples/*.cpp
                                     ${PROJECT_SOURCE_DIR}/docs/examples/*.c)
foreach(source ${examples})
  cmake_path(GET source STEM name)
  add_executable(example_${name} ${source})
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name} UNITY_BUILD OFF)
  if(source MATCHES "[.]c$")
    target_link_libraries(example_${name} PRIVATE sojourn::rngs)
  else()
    target_link_libraries(example_${name} PRIVATE sojourn::sojourn)
    set_target_properties(example_${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    file(STRINGS ${source} own_includes REGEX "^#include")
    list(APPEND includes ${own_includes})
    string(APPEND programs "namespace example_${name} {\n#include \"${source}\"\n}\n")
  endif()
  sojourn_optimize_lightly(example_${name})
  sojourn_script_test(example_${name} run_example.py ${source} $<TARGET_FILE:example_${name}>)
endforeach()

# clang-tidy spends most of its time in headers, so it is given the programs as one unit, a namespace for each.
list(REMOVE_DUPLICATES includes)
list(JOIN includes "\n" includes)
# In a namespace, main is a function like any other, which must return a value.
file(GENERATE OUTPUT all_examples.cpp
     CONTENT "${includes}\n#pragma GCC diagnostic ignored \"-Wreturn-type\"\n${programs}")
add_library(linted_examples OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/all_examples.cpp)
target_link_libraries(linted_examples PRIVATE sojourn::sojourn)

if(NOT SOJOURN_SANITIZE)
  target_compile_options(example_pharmacy PRIVATE -O2 -g)
  sojourn_script_test(debugger test_debugger.py $<TARGET_FILE:example_pharmacy>)
endif()

sojourn_script_test(example_answers answers_test.py ${CMAKE_CURRENT_BINARY_DIR})
sojourn_script_test(docs ${PROJECT_SOURCE_DIR}/scripts/check-docs)
sojourn_script_test(checkers test_checkers.py)
sojourn_script_test(manual_commands test_commands.py)
