find_package(CLI11 REQUIRED)
find_package(CURL 7.85 REQUIRED)
find_package(fmt REQUIRED)
find_package(LibArchive REQUIRED)
find_package(nanoflann REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(yaml-cpp REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
find_library(DEFLATE_LIBRARY deflate REQUIRED)

roadcut_add_module(roadcut_pipeline)
target_link_libraries(roadcut_pipeline
                      PUBLIC roadcut_cch_order roadcut_osm_import fmt::fmt nlohmann_json::nlohmann_json
                      PRIVATE CLI11::CLI11 CURL::libcurl ${CSV_LIBRARY} ${DEFLATE_LIBRARY} LibArchive::LibArchive
                              nanoflann::nanoflann OpenSSL::Crypto yaml-cpp)
file(GLOB report_page CONFIGURE_DEPENDS report/page/*)
roadcut_embed(roadcut_pipeline ${report_page})
file(GLOB built_in_profiles CONFIGURE_DEPENDS ../configs/profiles/*.yaml)
roadcut_embed(roadcut_pipeline ${built_in_profiles})
target_compile_definitions(roadcut_pipeline PRIVATE ROADCUT_VERSION="${PROJECT_VERSION}")

add_executable(roadcut main.cpp)
roadcut_configure_target(roadcut)
roadcut_enable_warnings(roadcut)
target_compile_definitions(roadcut PRIVATE $<$<CONFIG:Sanitize,Races>:ROADCUT_KEEP_ALLOCATOR>)
target_link_libraries(roadcut PRIVATE roadcut_pipeline)
set_target_properties(roadcut PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
