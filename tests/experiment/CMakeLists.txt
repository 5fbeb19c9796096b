sojourn_test(experiment sojourn)
if(TARGET sojourn_program)
  sojourn_script_test(coverage coverage.py)
endif()
