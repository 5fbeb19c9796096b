if(NOT TARGET sojourn_program)
  return()
endif()

add_executable(cli_fixtures fixtures.cpp)
target_link_libraries(cli_fixtures PRIVATE sojourn)
sojourn_optimize_lightly(cli_fixtures)

foreach(topic usage results files journal)
  sojourn_script_test(cli_${topic} test_${topic}.py)
endforeach()
if(SOJOURN_HAS_MPI)
  sojourn_script_test(cli_mpi test_mpi.py)
endif()
