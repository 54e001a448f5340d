# The package is put together in the build folder's python/, from where the tests import it and setup.py takes it.
find_package(Python3 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
set(package ${PROJECT_BINARY_DIR}/python/roadcut)

Python3_add_library(roadcut_python MODULE WITH_SOABI core.cpp)
roadcut_configure_target(roadcut_python)
roadcut_enable_warnings(roadcut_python)
target_link_libraries(roadcut_python PRIVATE roadcut_cch_order pybind11::headers)
target_compile_definitions(roadcut_python PRIVATE ROADCUT_VERSION="${PROJECT_VERSION}")
target_link_options(roadcut_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(roadcut_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})

file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS roadcut/*.py)
foreach(module IN LISTS modules)
    configure_file(${module} ${package} COPYONLY)
endforeach()
