target_link_libraries(sojourn_analysis PRIVATE Eigen3::Eigen)

# Eigen is slow to compile, so a change to another file should not compile it again.
set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/ridge.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
