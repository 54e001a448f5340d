function(roadcut_add_ordering_bench name)
    add_executable(${name} ${name}.cpp ${ARGN})
    roadcut_configure_target(${name})
    target_link_libraries(${name} PRIVATE roadcut_pipeline)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

roadcut_add_ordering_bench(ingredient_bench)
roadcut_add_ordering_bench(night_bench)
roadcut_add_ordering_bench(scale_bench continent.cpp sequential_chain.cpp)
add_dependencies(scale_bench roadcut)
target_compile_definitions(scale_bench PRIVATE ROADCUT_PROGRAM="$<TARGET_FILE:roadcut>")

# METIS is the peer in the paper's comparison, and nothing else uses it.
find_library(METIS_LIBRARY metis)
if(METIS_LIBRARY)
    roadcut_add_ordering_bench(paper_bench)
    target_link_libraries(paper_bench PRIVATE ${METIS_LIBRARY})
endif()
