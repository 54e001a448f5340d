roadcut_add_script_test(release_e6c9e68 compatibility/release_test.py e6c9e68)
roadcut_add_script_test(release_e3438a5 compatibility/release_test.py e3438a5)
roadcut_add_script_test(release_5897cac compatibility/release_test.py 5897cac)
roadcut_add_script_test(release_e3438a5_download compatibility/download_test.py)
roadcut_add_script_test(upgrade_from_e6c9e68 compatibility/upgrade_test.py)

# The release's example program, as its users copied it.
file(ARCHIVE_EXTRACT INPUT ${CMAKE_CURRENT_SOURCE_DIR}/e6c9e68.tar.xz DESTINATION ${CMAKE_CURRENT_BINARY_DIR}
     PATTERNS library)
add_executable(released_example ${CMAKE_CURRENT_BINARY_DIR}/library/order_grid.cpp)
target_link_libraries(released_example PRIVATE roadcut::roadcut)
roadcut_add_script_test(release_e6c9e68_library compatibility/library_example_test.py $<TARGET_FILE:released_example>)
