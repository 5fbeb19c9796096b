target_link_libraries(sojourn_cli PRIVATE CLI11::CLI11)
# Parsing a few flags takes no time, and optimizing CLI11 takes much.
set_source_files_properties(sojourn/cli/shell.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(sojourn_cli PRIVATE SOJOURN_VERSION="${PROJECT_VERSION}")

# Compiles the text of each bundled model into the library, so that `sojourn new --from` needs no other file.
block()
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/models/*.hpp)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(entries "")
  foreach(file ${files})
    cmake_path(GET file STEM stem)
    string(REPLACE _ - name ${stem})
    file(READ ${file} text)
    string(APPEND entries "      {\"${name}\", R\"model(${text})model\"},\n")
  endforeach()

  set(source ${CMAKE_CURRENT_BINARY_DIR}/bundled_models.cpp)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/bundled_models.cpp.in ${source} @ONLY)
  target_sources(sojourn_cli PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endblock()
