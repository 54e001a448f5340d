find_package(TBB REQUIRED)

roadcut_add_module(roadcut_separator)
target_link_libraries(roadcut_separator PUBLIC TBB::tbb)
