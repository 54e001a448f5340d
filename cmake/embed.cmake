# roadcut_embed(TARGET FILE...) builds files into a target. Each becomes a string literal, to be included where it is
# needed under its path from the project's root:
#
#     constexpr std::string_view kCarProfile =
#     #include "embedded/configs/profiles/car.yaml.inc"
#         ;
#
# The literals are written when CMake configures, so that clang-tidy finds them without a build.
function(roadcut_embed target)
    foreach(file IN LISTS ARGN)
        get_filename_component(file "${file}" ABSOLUTE)
        file(RELATIVE_PATH name "${PROJECT_SOURCE_DIR}" "${file}")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")

        # Every byte is escaped, so that no content can end the literal.
        file(READ "${file}" hex HEX)
        string(REPEAT "." 56 one_line)
        string(REGEX REPLACE "(${one_line})" "\\1\"\n\"" hex "${hex}")
        string(REGEX REPLACE "([0-9a-f][0-9a-f])" "\\\\x\\1" escaped "${hex}")
        file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/generated/embedded/${name}.inc" CONTENT "\"@escaped@\"\n" @ONLY)
    endforeach()
    target_include_directories(${target} SYSTEM PRIVATE "${PROJECT_BINARY_DIR}/generated")
endfunction()
