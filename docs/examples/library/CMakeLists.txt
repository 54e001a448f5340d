cmake_minimum_required(VERSION 3.22)
project(order_grid LANGUAGES CXX)

set(ROADCUT_GIT_URL "" CACHE STRING "Build roadcut from this repository instead of using an installed one")
set(ROADCUT_COMMIT origin/HEAD CACHE STRING "What to build of it; a real project names a fixed commit")

if(ROADCUT_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(roadcut GIT_REPOSITORY "${ROADCUT_GIT_URL}" GIT_TAG "${ROADCUT_COMMIT}")
    FetchContent_MakeAvailable(roadcut)
else()
    find_package(roadcut 0.1 REQUIRED)
endif()

add_executable(order_grid order_grid.cpp)
target_link_libraries(order_grid PRIVATE roadcut::roadcut)
