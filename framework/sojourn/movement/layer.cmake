# Boost.Graph is slow to compile, and is needed by this file alone.
# Before 1.81, it would use a base class that libc++ no longer has.
set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/paths.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_DEFINITIONS BOOST_NO_CXX98_FUNCTION_BASE=)
