# roadcut::roadcut is what other projects link: the code of two modules, behind one header that hides all of theirs.
find_package(TBB REQUIRED)

add_library(roadcut_library STATIC $<TARGET_OBJECTS:roadcut_separator> $<TARGET_OBJECTS:roadcut_cch_order>)
add_library(roadcut::roadcut ALIAS roadcut_library)
set_target_properties(roadcut_library PROPERTIES OUTPUT_NAME roadcut EXPORT_NAME roadcut LINKER_LANGUAGE CXX)
target_compile_features(roadcut_library PUBLIC cxx_std_20)
target_include_directories(roadcut_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cch_order/library/include>)
target_link_libraries(roadcut_library PRIVATE TBB::tbb)
