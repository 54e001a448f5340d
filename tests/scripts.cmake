# Tests in Python, most of which drive another program beside roadcut. See support/script_test.py.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# The script's path starts at tests/. It gets the program, and then the further arguments.
function(roadcut_add_script_test name script)
    set(tests ${PROJECT_SOURCE_DIR}/tests)
    set(environment PYTHONPATH=${tests}/support:${PROJECT_BINARY_DIR}/python
                    ROADCUT_CONFIGURED_DATA=${ROADCUT_SHARED_DATA})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B ${tests}/${script} $<TARGET_FILE:roadcut> ${ARGN})
    # These take longest, so they start first.
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 COST 100
                         ENVIRONMENT "${environment}")
endfunction()

roadcut_add_script_test(report_in_browser browser/report_test.py)
if(TARGET routingkit_route)
    set(route_program $<TARGET_FILE:routingkit_route>)
endif()
roadcut_add_script_test(routingkit_example examples/routingkit_route_test.py ${route_program})
set(ROADCUT_CPPROUTING "" CACHE PATH "An R library in which cppRoutingCCH is installed")
roadcut_add_script_test(cpprouting_examples examples/cpprouting_test.py ${ROADCUT_CPPROUTING})
set(ROADCUT_ROUTING_FRAMEWORK "" CACHE PATH "A release build of routing-framework, with Launchers/RunP2PAlgo")
roadcut_add_script_test(routing_framework examples/routing_framework_test.py ${ROADCUT_ROUTING_FRAMEWORK})
roadcut_add_script_test(gr_bin end_to_end/gr_bin_test.py)
roadcut_add_script_test(blind_gates end_to_end/blind_gates_test.py)
roadcut_add_script_test(legal_routes end_to_end/legal_routes_test.py)
roadcut_add_script_test(routes_and_probes end_to_end/route_test.py)
roadcut_add_script_test(completion_in_bash end_to_end/completion_test.py Bash)
roadcut_add_script_test(completion_in_zsh end_to_end/completion_test.py Zsh)
if(ROADCUT_BUILD_PYTHON)
    foreach(topic builds graphs interruption labels ordering)
        roadcut_add_script_test(python_${topic} python/${topic}_test.py)
    endforeach()
endif()
foreach(topic download kill local_changes odd_servers real_nights replication snakemake store)
    roadcut_add_script_test(nights_${topic} nights/${topic}_test.py)
    set_tests_properties(nights_${topic} PROPERTIES LABELS nights)
endforeach()
roadcut_add_script_test(list_of_skipped_tests support/list_skipped_test.py)
