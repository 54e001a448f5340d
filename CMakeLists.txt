cmake_minimum_required(VERSION 3.22)
project(roadcut VERSION 0.4.0 LANGUAGES CXX
        DESCRIPTION "Road graphs and contraction orders for customizable contraction hierarchies")

option(ROADCUT_BUILD_PROGRAM "Build the roadcut program, not only the ordering library" ${PROJECT_IS_TOP_LEVEL})
option(ROADCUT_BUILD_PYTHON "Build the Python package, into python/ of the build folder" OFF)
option(ROADCUT_BUILD_TESTS "Build the tests and benchmarks" OFF)
option(ROADCUT_USE_CCACHE "Compile through ccache, if it is installed" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# In place of CMake's own -O3, which takes longer to compile and saves under 1% of the instructions.
if(PROJECT_IS_TOP_LEVEL AND CMAKE_CXX_FLAGS_RELEASE STREQUAL "-O3 -DNDEBUG")
    set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()

# Compiling files in batches reads the large headers only a few times. One by one is quicker only after a small edit.
if(NOT DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
    set(CMAKE_UNITY_BUILD ON)
endif()
if(NOT DEFINED CACHE{CMAKE_UNITY_BUILD_BATCH_SIZE})
    set(CMAKE_UNITY_BUILD_BATCH_SIZE 100)
endif()

if(ROADCUT_USE_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    find_program(ccache_program ccache NO_CACHE)
    if(ccache_program)
        set(CMAKE_CXX_COMPILER_LAUNCHER ${ccache_program})
    endif()
endif()

# The system's Python, since the first on the PATH, such as pyenv's, would not see the packages that ./run installs.
if(ROADCUT_BUILD_PYTHON OR ROADCUT_BUILD_TESTS)
    find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
endif()

include(cmake/embed.cmake)
include(cmake/targets.cmake)

# Ninja starts in this order. With the longest batches first, no core waits for a last one.
if(ROADCUT_BUILD_PROGRAM)
    add_subdirectory(osm_import)
    add_subdirectory(pipeline)
endif()
add_subdirectory(cch_order)
add_subdirectory(separator)
include(cmake/library.cmake)
if(ROADCUT_BUILD_PYTHON)
    add_subdirectory(cch_order/library/python)
endif()
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/install.cmake)
    include(cmake/routingkit.cmake)
endif()
if(ROADCUT_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
