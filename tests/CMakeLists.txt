# Each folder here has a CMakeLists.txt that calls sojourn_test or sojourn_script_test.
find_package(doctest REQUIRED)
find_package(fmt REQUIRED)
# The system's interpreter comes first, because Debian's Python packages are installed for it alone.
find_program(SOJOURN_PYTHON python3 HINTS /usr/bin REQUIRED)
set(SOJOURN_TEST_DATA ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
    "Public data files; the tests that read them skip where they are absent")

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest fmt::fmt)
target_compile_definitions(test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_options(test_main PRIVATE -O0)

# Gives a command to CTest, with the variables that every test may read.
function(sojourn_command_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set(environment SOJOURN=${PROJECT_BINARY_DIR}/sojourn SOJOURN_SOURCE=${PROJECT_SOURCE_DIR}
                  SOJOURN_TEST_DATA=${SOJOURN_TEST_DATA})
  if(SOJOURN_SANITIZE)
    list(APPEND environment SOJOURN_SANITIZE=1)
  endif()
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}")
endfunction()

# Builds the folder's sources into test_NAME, linked with the given targets, and gives it to CTest.
function(sojourn_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp *.c)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE test_main ${ARGN})
  # The coroutines in these two are themselves under test, so they are optimized as a user's would be.
  if(NOT name MATCHES "^(kernel|components)$")
    sojourn_optimize_lightly(test_${name})
  endif()
  sojourn_command_test(${name} test_${name})
endfunction()

# Gives a Python script of this folder to CTest, with any further arguments.
function(sojourn_script_test name script)
  cmake_path(ABSOLUTE_PATH script)
  sojourn_command_test(${name} ${SOJOURN_PYTHON} -B ${script} ${ARGN})
endfunction()

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(folder ${folders})
  cmake_path(GET folder PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
