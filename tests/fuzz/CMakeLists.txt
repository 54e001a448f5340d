find_package(fmt REQUIRED)

if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    # The readers and what they use are compiled again, with the instrumentation that guides the fuzzer.
    set(readers pipeline/formats/*_file.cpp pipeline/formats/*/*.cpp pipeline/support/errors.cpp
        pipeline/support/*_file.cpp pipeline/support/numbers.cpp pipeline/support/signals.cpp
        cch_order/tree/*_tree.cpp cch_order/turns/turn_graph.cpp separator/graph/graph.cpp)
    list(TRANSFORM readers PREPEND ${PROJECT_SOURCE_DIR}/)
    file(GLOB readers CONFIGURE_DEPENDS ${readers})
    add_executable(file_fuzzer EXCLUDE_FROM_ALL file_fuzzer.cpp ${readers})
    set(instrumentation -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
    target_compile_options(file_fuzzer PRIVATE ${instrumentation} -D_GLIBCXX_ASSERTIONS)
    target_link_options(file_fuzzer PRIVATE ${instrumentation})
    set_target_properties(file_fuzzer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
else()
    # Only Clang has libFuzzer. Other compilers just keep the source from going stale.
    add_library(file_fuzzer OBJECT file_fuzzer.cpp)
endif()
roadcut_configure_target(file_fuzzer)
target_link_libraries(file_fuzzer PRIVATE fmt::fmt ZLIB::ZLIB)
