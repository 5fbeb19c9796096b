# Of the folders posix/ and windows/, only the one for this system is compiled.
get_target_property(sources sojourn_system SOURCES)
if(WIN32)
  list(FILTER sources EXCLUDE REGEX "/system/posix/[^/]*$")
  target_compile_definitions(sojourn_system PRIVATE NOMINMAX _FILE_OFFSET_BITS=64)
else()
  list(FILTER sources EXCLUDE REGEX "/system/windows/[^/]*$")
  set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/posix/open_hooks.cpp PROPERTIES
                              SKIP_UNITY_BUILD_INCLUSION ON)
endif()
set_target_properties(sojourn_system PROPERTIES SOURCES "${sources}")
