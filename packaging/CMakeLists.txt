include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Everything that is installed, without the tests.
add_custom_target(product DEPENDS spinglass spinglass_static)

install(TARGETS spinglass spinglass_static EXPORT spinglass
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/spinglass)
install(EXPORT spinglass NAMESPACE spinglass:: FILE spinglass-config.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(spinglass-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/spinglass-config-version.cmake
        DESTINATION ${package_folder})

# Paths start from the file itself, so that `cmake --install --prefix` and moving the tree work.
file(RELATIVE_PATH pc_includedir
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN spinglass_link_flags " " pc_private_libs)
configure_file(spinglass.pc.in spinglass.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/spinglass.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
# The manual, to which the headers refer, with the figures that it shows.
file(GLOB top_pages ${PROJECT_SOURCE_DIR}/*.md)
install(FILES ${top_pages} ${PROJECT_SOURCE_DIR}/CITATION.cff TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
file(GLOB figures ${PROJECT_SOURCE_DIR}/figures/*.svg)
install(FILES ${figures} DESTINATION ${CMAKE_INSTALL_DOCDIR}/figures)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples TYPE DOC PATTERN __pycache__ EXCLUDE)

if(SPINGLASS_COMMAND)
  # Both files are written from the commands' tables of options.
  foreach(writer man_page completion)
    add_executable(write_${writer} ${writer}.c)
    target_link_libraries(write_${writer} PRIVATE spinglass_commands)
    add_custom_command(OUTPUT ${writer}.txt DEPENDS write_${writer}
                       COMMAND write_${writer} > ${writer}.txt)
  endforeach()
  file(STRINGS ${PROJECT_SOURCE_DIR}/CITATION.cff date REGEX "^date-released: ")
  string(REGEX MATCH "[0-9]+-[0-9]+-[0-9]+" date "${date}")
  target_compile_definitions(write_man_page PRIVATE RELEASE_DATE="${date}")
  add_custom_target(command_files ALL DEPENDS man_page.txt completion.txt)
  add_dependencies(product spinglass_cli command_files)

  # For `make docs`.
  add_executable(write_references manual/references.c)
  target_link_libraries(write_references PRIVATE spinglass_commands)

  set_target_properties(spinglass_cli PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS spinglass_cli)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/man_page.txt
          DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME spinglass.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/completion.txt
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME spinglass)
endif()
set_target_properties(spinglass PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The spinglass authors")
set(CPACK_PACKAGE_DESCRIPTION "Computes the ground-state energy and the algorithmic threshold of mixed p-spin
models, and optimises instances with message passing and other methods.
Holds the command, the C library and its headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "mpich, libblis-openmp-dev, zlib1g-dev, liblzma-dev, libbz2-dev, libzstd-dev, libjansson-dev")

set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME spinglass-${PROJECT_VERSION})
string(REGEX REPLACE "[][.+*?^$()|]" "\\\\\\0" folders "${PROJECT_SOURCE_DIR};${PROJECT_BINARY_DIR}")
list(GET folders 0 source)
list(GET folders 1 binary)
set(CPACK_SOURCE_IGNORE_FILES "^${binary}/" "^${source}/(\\.git|build|build-[^/]*)(/|$)"
    "^${source}/figures/[^/]*\\.(png|pdf)$" "/__pycache__/")
include(CPack)
