# The component `runtime` is the commands; `development` is the libraries. The .deb holds both.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(completions ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

install(TARGETS krun COMPONENT runtime)
install(FILES packaging/krun.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT runtime)
install(FILES packaging/krun.bash RENAME krun DESTINATION ${completions} COMPONENT runtime)
foreach(name kompile kast)
  file(CONFIGURE OUTPUT ${name}.1 CONTENT ".so man1/krun.1\n")
  install(FILES ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name} TYPE BIN COMPONENT runtime)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT runtime)
  install(FILES packaging/krun.bash RENAME ${name} DESTINATION ${completions} COMPONENT runtime)
endforeach()
install(FILES LICENSE RENAME copyright TYPE DOC COMPONENT runtime)
install(DIRECTORY docs examples configs TYPE DOC COMPONENT runtime)
install(DIRECTORY kdefs DESTINATION ${CMAKE_INSTALL_DATADIR}/krun COMPONENT runtime)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/krun)
configure_package_config_file(cmake/krunConfig.cmake.in krunConfig.cmake INSTALL_DESTINATION ${package_folder}
                              PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(krunConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(TARGETS kcore kparse COMPONENT development)
install(FILES kparse/api.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/kparse COMPONENT development)
install(FILES ${PROJECT_BINARY_DIR}/krunConfig.cmake ${PROJECT_BINARY_DIR}/krunConfigVersion.cmake
        DESTINATION ${package_folder} COMPONENT development)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "the krun authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Runs programs from definitions of their languages in the K framework's notation")
set(CPACK_PACKAGE_DESCRIPTION "Provides krun, kompile and kast, with search, grading and export.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
