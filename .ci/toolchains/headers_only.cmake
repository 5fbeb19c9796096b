# Lends Debian's header-only libraries to a compiler that cannot use the rest of /usr. fmt is used as headers
# too, since its compiled form is for this machine and for GCC's standard library.
set(lent ${CMAKE_BINARY_DIR}/lent)
file(MAKE_DIRECTORY ${lent})
foreach(folder boost CLI date doctest fast_float fmt nlohmann)
  file(CREATE_LINK /usr/include/${folder} ${lent}/${folder} SYMBOLIC)
endforeach()
file(CREATE_LINK /usr/include/eigen3/Eigen ${lent}/Eigen SYMBOLIC)

foreach(target Boost::headers CLI11::CLI11 date::date doctest::doctest Eigen3::Eigen FastFloat::fast_float
               fmt::fmt nlohmann_json::nlohmann_json)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE ${lent})
  string(REGEX REPLACE "::.*" "" package ${target})
  file(WRITE ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/${package}Config.cmake "")
  file(WRITE ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/${package}ConfigVersion.cmake "set(PACKAGE_VERSION_COMPATIBLE ON)")
endforeach()
target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY)
