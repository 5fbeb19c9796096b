# Each folder here has a CMakeLists.txt that calls sojourn_test.
find_package(doctest REQUIRED)
find_package(fmt REQUIRED)
set(SOJOURN_TEST_DATA ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
    "Public data files; the tests that read them skip where they are absent")

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest fmt::fmt)
target_compile_definitions(test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_options(test_main PRIVATE -O0)

# Builds the folder's sources into test_NAME, linked with the given targets, and gives it to CTest.
function(sojourn_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp *.c)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE test_main ${ARGN})
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600
    ENVIRONMENT "SOJOURN_TEST_DATA=${SOJOURN_TEST_DATA};SOJOURN_SOURCE=${PROJECT_SOURCE_DIR}")
endfunction()

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(folder ${folders})
  cmake_path(GET folder PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
