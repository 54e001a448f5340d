add_executable(call_bench call_bench.cpp)
roadcut_configure_target(call_bench)
target_link_libraries(call_bench PRIVATE roadcut::roadcut)
set_target_properties(call_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
