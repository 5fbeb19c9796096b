# `.ci/run python` runs these tests, and the package compiles its own C++. This target only shows that to clang-tidy.
add_library(linted_python OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/framework/python/sojourn/bridge.cpp)
target_link_libraries(linted_python PRIVATE sojourn::sojourn)
