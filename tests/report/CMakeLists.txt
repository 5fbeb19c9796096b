# The pages, --flow, the timeline and the event log; and the quick studies of scripts/reproduce.
sojourn_test(report sojourn nlohmann_json::nlohmann_json)

if(TARGET sojourn_program)
  foreach(model spike workshop)
    add_executable(${model} models/${model}.cpp)
    target_link_libraries(${model} PRIVATE sojourn)
    sojourn_optimize_lightly(${model})
  endforeach()
  foreach(name pages map flow timeline replay reproduce)
    sojourn_script_test(report_${name} test_${name}.py)
    set_property(TEST report_${name} APPEND PROPERTY ENVIRONMENT
                 PYTHONPATH=${PROJECT_SOURCE_DIR}:${PROJECT_SOURCE_DIR}/framework/python
                 SOJOURN_SPIKE=$<TARGET_FILE:spike> SOJOURN_WORKSHOP=$<TARGET_FILE:workshop>
                 SOJOURN_PORTERS=$<TARGET_FILE:example_porters>)
  endforeach()
endif()
