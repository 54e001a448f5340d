# The example and the benchmark that use RoutingKit are built only where there is one. roadcut itself never needs it.
set(ROADCUT_ROUTINGKIT "" CACHE PATH "A RoutingKit folder with include/ and an already built lib/libroutingkit.a")
if(NOT ROADCUT_ROUTINGKIT)
    return()
endif()
if(NOT EXISTS "${ROADCUT_ROUTINGKIT}/lib/libroutingkit.a")
    message(FATAL_ERROR "ROADCUT_ROUTINGKIT: there is no ${ROADCUT_ROUTINGKIT}/lib/libroutingkit.a. "
                        "Name the folder of a RoutingKit that is already built.")
endif()

find_package(OpenMP REQUIRED)
add_library(RoutingKit STATIC IMPORTED)
set_target_properties(RoutingKit PROPERTIES IMPORTED_LOCATION "${ROADCUT_ROUTINGKIT}/lib/libroutingkit.a")
target_include_directories(RoutingKit INTERFACE "${ROADCUT_ROUTINGKIT}/include")
target_link_libraries(RoutingKit INTERFACE OpenMP::OpenMP_CXX)

add_executable(routingkit_route docs/examples/routingkit/route.cpp)
roadcut_configure_target(routingkit_route)
target_link_libraries(routingkit_route PRIVATE RoutingKit)
roadcut_enable_warnings(routingkit_route)
