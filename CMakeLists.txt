cmake_minimum_required(VERSION 3.22)
project(roadcut VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Road graphs and contraction orders for customizable contraction hierarchies")

option(ROADCUT_BUILD_PROGRAM "Build the roadcut program, not only the ordering library" ${PROJECT_IS_TOP_LEVEL})
option(ROADCUT_BUILD_TESTS "Build the tests and benchmarks" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/embed.cmake)
include(cmake/targets.cmake)

add_subdirectory(separator)
add_subdirectory(cch_order)
include(cmake/library.cmake)
if(ROADCUT_BUILD_PROGRAM)
    add_subdirectory(osm_import)
    add_subdirectory(pipeline)
endif()
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/install.cmake)
    include(cmake/routingkit.cmake)
endif()
if(ROADCUT_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
