include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/slackwater)
install(TARGETS slackwater_program)
install(TARGETS slackwater slackwater_kernels EXPORT slackwater-targets)
install(DIRECTORY core/include/slackwater TYPE INCLUDE)
install(DIRECTORY cases DESTINATION ${CMAKE_INSTALL_DATADIR}/slackwater)
install(EXPORT slackwater-targets NAMESPACE slackwater:: DESTINATION ${package_folder})
configure_package_config_file(cmake/slackwater-config.cmake.in slackwater-config.cmake INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(slackwater-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/slackwater-config.cmake ${PROJECT_BINARY_DIR}/slackwater-config-version.cmake
        DESTINATION ${package_folder})
