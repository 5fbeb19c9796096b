# The pages, the timeline and the event log; and the quick studies of scripts/reproduce.
sojourn_test(report sojourn)

if(TARGET sojourn_program)
  add_executable(spike models/spike.cpp)
  target_link_libraries(spike PRIVATE sojourn)
  sojourn_optimize_lightly(spike)
  foreach(name pages timeline reproduce)
    sojourn_script_test(report_${name} test_${name}.py)
    set_property(TEST report_${name} APPEND PROPERTY ENVIRONMENT
                 PYTHONPATH=${PROJECT_SOURCE_DIR} SOJOURN_SPIKE=$<TARGET_FILE:spike>)
  endforeach()
endif()
