# What `cmake --install` copies, and the packages for CMake, pkg-config and Debian.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sojourn)
# The libraries that this build uses, as sojourn_link_library noted them.
foreach(kind FIND PKG_CONFIG LINK_FLAGS DEB)
  get_property(needs_${kind} TARGET sojourn PROPERTY SOJOURN_${kind})
endforeach()

set_target_properties(sojourn_rngs PROPERTIES EXPORT_NAME rngs)
install(TARGETS sojourn sojourn_rngs EXPORT sojourn INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
# The headers are chosen at the time of the install, so that the choice is never out of date.
install(CODE "include([[${CMAKE_CURRENT_LIST_DIR}/public_headers.cmake]])
              set(include_dir [[${CMAKE_INSTALL_INCLUDEDIR}]])" COMPONENT headers)
install(CODE [[
  sojourn_installed_headers(headers)
  if(NOT IS_ABSOLUTE "${include_dir}")
    set(include_dir "${CMAKE_INSTALL_PREFIX}/${include_dir}")
  endif()
  foreach(header ${headers})
    cmake_path(GET header PARENT_PATH folder)
    file(INSTALL "${sojourn_include_root}/${header}" DESTINATION "${include_dir}/${folder}")
  endforeach()
]] COMPONENT headers)
if(TARGET sojourn_program)
  install(TARGETS sojourn_program)
  install(FILES scripts/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
          RENAME sojourn)
endif()
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# The build folder is a CMake package too, so a model can use it with nothing installed.
configure_file(cmake/sojourn-config.cmake.in sojourn-config.cmake @ONLY)
write_basic_package_version_file(sojourn-config-version.cmake COMPATIBILITY SameMajorVersion)
export(EXPORT sojourn NAMESPACE sojourn:: FILE sojourn-targets.cmake)
install(EXPORT sojourn NAMESPACE sojourn:: FILE sojourn-targets.cmake DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/sojourn-config.cmake ${PROJECT_BINARY_DIR}/sojourn-config-version.cmake
        DESTINATION ${package_dir})

# Paths in a pkg-config file start from the file itself, so that the prefix can be moved.
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN needs_PKG_CONFIG " " needs_PKG_CONFIG)
list(JOIN needs_LINK_FLAGS " " needs_LINK_FLAGS)
set(pc_libdir [[${pcfiledir}/..]])
set(pc_includedir "\${pcfiledir}/${pc_includedir}")
foreach(file sojourn.pc sojourn-rngs.pc)
  configure_file(cmake/${file}.in ${file} @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${file} DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
# pkg-config prefers this one, so the build folder works on its path too.
set(pc_libdir [[${pcfiledir}/framework]])
string(REPLACE " " "\\ " pc_includedir "${PROJECT_SOURCE_DIR}/framework")
configure_file(cmake/sojourn.pc.in sojourn-uninstalled.pc @ONLY)

# dpkg-shlibdeps finds what the program needs. What a model needs in order to build is listed here.
list(PREPEND needs_DEB "clang-19 | clang (>= 1:19)" "libboost-dev (>= 1.74)" libfmt-dev)
list(JOIN needs_DEB ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake (>= 3.25), make, pkgconf")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The sojourn authors")
set(CPACK_PACKAGE_DESCRIPTION "The library and its headers, and the sojourn program with its bundled models.")
include(CPack)
