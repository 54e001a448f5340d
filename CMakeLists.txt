cmake_minimum_required(VERSION 3.22)
project(roadcut VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "Road graphs and contraction orders for customizable contraction hierarchies")

option(ROADCUT_BUILD_PROGRAM "Build the roadcut program, not only the ordering library" ${PROJECT_IS_TOP_LEVEL})
option(ROADCUT_BUILD_PYTHON "Build the Python package, into python/ of the build folder" OFF)
option(ROADCUT_BUILD_TESTS "Build the tests and benchmarks" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Compiling files in batches reads the large headers only a few times. One by one is quicker only after a small edit.
if(NOT DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
    set(CMAKE_UNITY_BUILD ON)
endif()
if(NOT DEFINED CACHE{CMAKE_UNITY_BUILD_BATCH_SIZE})
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 32)
endif()

# The system's Python, since the first on the PATH, such as pyenv's, would not see the packages that ./run installs.
if(ROADCUT_BUILD_PYTHON OR ROADCUT_BUILD_TESTS)
    find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
endif()

include(cmake/embed.cmake)
include(cmake/targets.cmake)

add_subdirectory(separator)
add_subdirectory(cch_order)
include(cmake/library.cmake)
if(ROADCUT_BUILD_PYTHON)
    add_subdirectory(cch_order/library/python)
endif()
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
