find_package(fmt REQUIRED)

# With Clang, the code under test is compiled again, with the instrumentation that guides the fuzzer.
function(roadcut_add_fuzzer target)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
        list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE patterns)
        file(GLOB tested CONFIGURE_DEPENDS ${patterns})
        add_executable(${target} ${target}.cpp ${tested})
        set(instrumentation -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
        target_compile_options(${target} PRIVATE ${instrumentation} -D_GLIBCXX_ASSERTIONS)
        target_link_options(${target} PRIVATE ${instrumentation})
        set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    else()
        # Only Clang has libFuzzer. Other compilers just keep the source from going stale.
        add_library(${target} OBJECT ${target}.cpp)
    endif()
    roadcut_configure_target(${target})
    target_link_libraries(${target} PRIVATE roadcut_osmium fmt::fmt ${DEFLATE_LIBRARY} ${ZSTD_LIBRARY})
endfunction()

roadcut_add_fuzzer(file_fuzzer osm_import/input/*.cpp pipeline/formats/*_file.cpp pipeline/formats/*/*.cpp
                   pipeline/formats/line_scanner.cpp
                   pipeline/support/errors.cpp pipeline/support/*_file.cpp pipeline/support/numbers.cpp
                   pipeline/support/signals.cpp cch_order/tree/*_tree.cpp cch_order/turns/turn_graph.cpp
                   separator/graph/graph.cpp)
roadcut_add_fuzzer(pbf_fuzzer osm_import/input/*.cpp osm_import/read/pbf/*.cpp osm_import/read/objects.cpp)
add_custom_target(fuzzers DEPENDS file_fuzzer pbf_fuzzer)
