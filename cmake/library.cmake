# What other projects link: the code of two modules, behind the public headers, which hide all of theirs.
find_package(TBB REQUIRED)

function(roadcut_add_library target type exported_name)
    add_library(${target} ${type} $<TARGET_OBJECTS:roadcut_separator> $<TARGET_OBJECTS:roadcut_cch_order>)
    add_library(roadcut::${exported_name} ALIAS ${target})
    set_target_properties(${target} PROPERTIES OUTPUT_NAME roadcut EXPORT_NAME ${exported_name} LINKER_LANGUAGE CXX)
    target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cch_order/library/include>)
    target_link_libraries(${target} PRIVATE TBB::tbb)
endfunction()

roadcut_add_library(roadcut_library STATIC roadcut)
target_compile_features(roadcut_library PUBLIC cxx_std_20)

roadcut_add_library(roadcut_shared SHARED shared)
set(exports ${PROJECT_SOURCE_DIR}/cch_order/library/exports.map)
target_link_options(roadcut_shared PRIVATE LINKER:--version-script=${exports})
# The soname changes only if a compiled caller of roadcut_c.h would break.
set_target_properties(roadcut_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0 LINK_DEPENDS ${exports}
                      EXCLUDE_FROM_ALL $<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>)
