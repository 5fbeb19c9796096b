# Boost.Graph is slow to compile, and is needed by this file alone.
set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/paths.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
