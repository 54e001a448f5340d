# What `cmake --install` puts in place, and the Debian package of the same files.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/roadcut)
install(TARGETS roadcut_library roadcut_shared EXPORT roadcutTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY cch_order/library/include/ TYPE INCLUDE)
install(EXPORT roadcutTargets NAMESPACE roadcut:: DESTINATION ${package_folder})
# Code that was written for one release compiles with every later one.
write_basic_package_version_file(roadcutConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/roadcutConfig.cmake ${PROJECT_BINARY_DIR}/roadcutConfigVersion.cmake DESTINATION ${package_folder})
file(RELATIVE_PATH libraries_to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/roadcut.pc.in roadcut.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/roadcut.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT ROADCUT_BUILD_PROGRAM)
    return()
endif()

add_custom_command(OUTPUT roadcut.1
                   COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:roadcut> -DVERSION=${PROJECT_VERSION}
                           -DTEMPLATE=${PROJECT_SOURCE_DIR}/docs/roadcut.1.in -DOUTPUT=roadcut.1
                           -P ${PROJECT_SOURCE_DIR}/cmake/manual_page.cmake
                   DEPENDS roadcut docs/roadcut.1.in cmake/manual_page.cmake VERBATIM)
add_custom_target(manual_page ALL DEPENDS roadcut.1)

add_custom_command(OUTPUT roadcut.bash roadcut.zsh
                   COMMAND roadcut completion bash > roadcut.bash
                   COMMAND roadcut completion zsh > roadcut.zsh
                   DEPENDS roadcut VERBATIM)
add_custom_target(shell_completion ALL DEPENDS roadcut.bash roadcut.zsh)

install(TARGETS roadcut)
install(FILES ${PROJECT_BINARY_DIR}/roadcut.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME roadcut)
install(FILES ${PROJECT_BINARY_DIR}/roadcut.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions
        RENAME _roadcut)
install(FILES ${PROJECT_BINARY_DIR}/roadcut.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY configs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/roadcut)
install(PROGRAMS configs/snakemake/slurm-status.sh DESTINATION ${CMAKE_INSTALL_DATADIR}/roadcut/snakemake)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC PATTERN "*.in" EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The roadcut developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_DEPENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libtbb-dev, pkgconf, bash-completion")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Turns OpenStreetMap extracts into road graphs and nested dissection orders
that routing engines load. Includes the ordering as a library for C and C++.")
include(CPack)
