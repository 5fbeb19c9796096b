sojourn_test(system sojourn_system ${CMAKE_DL_LIBS})

add_executable(system_fixture fixture/main.cpp)
target_link_libraries(system_fixture PRIVATE sojourn_system fmt::fmt)
target_compile_options(system_fixture PRIVATE -O0) # The optimizer would remove the faults.
sojourn_launcher(fixture system_fixture)
sojourn_script_test(system_process process_test.py)
set_property(TEST system_process APPEND PROPERTY ENVIRONMENT SOJOURN_FIXTURE=${fixture}
             SOJOURN_SYSTEM=${CMAKE_SYSTEM_NAME})
set_tests_properties(system_process PROPERTIES LABELS threads)
