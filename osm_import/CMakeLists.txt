find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(fmt REQUIRED)
find_path(OSMIUM_INCLUDE_DIR osmium/version.hpp REQUIRED)
find_path(PROTOZERO_INCLUDE_DIR protozero/version.hpp REQUIRED)
find_library(LZ4_LIBRARY lz4 REQUIRED)

roadcut_add_module(roadcut_osm_import)
target_include_directories(roadcut_osm_import SYSTEM PRIVATE ${OSMIUM_INCLUDE_DIR} ${PROTOZERO_INCLUDE_DIR})
target_compile_definitions(roadcut_osm_import PRIVATE OSMIUM_WITH_LZ4)
target_link_libraries(roadcut_osm_import PRIVATE Threads::Threads ZLIB::ZLIB BZip2::BZip2 EXPAT::EXPAT fmt::fmt
                      ${LZ4_LIBRARY})
