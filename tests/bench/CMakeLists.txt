if(TARGET sojourn_bench AND NOT SOJOURN_SANITIZE)
  sojourn_script_test(bench bench_test.py $<TARGET_FILE:sojourn_bench>)
endif()
