# Tests that drive another program beside roadcut. Each reports itself as skipped where that program is absent.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

function(roadcut_add_script_test name script)
    add_test(NAME ${name}
             COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} $<TARGET_FILE:roadcut> ${ARGN})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

roadcut_add_script_test(report_in_browser browser/report_test.py)
if(TARGET routingkit_route)
    set(route_program $<TARGET_FILE:routingkit_route>)
endif()
roadcut_add_script_test(routingkit_example examples/routingkit_route_test.py ${route_program})
