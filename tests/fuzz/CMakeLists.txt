if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    # The readers are compiled again, with the instrumentation that guides the fuzzer.
    file(GLOB_RECURSE readers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/pipeline/formats/*.cpp)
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
target_link_libraries(file_fuzzer PRIVATE roadcut_pipeline ZLIB::ZLIB)
