# Writes the manual page, whose part on the commands is the program's own --help, so that the two never disagree.
# Usage: cmake -DPROGRAM=... -DVERSION=... -DTEMPLATE=... -DOUTPUT=... -P manual_page.cmake

function(read_help variable)
    execute_process(COMMAND "${PROGRAM}" ${ARGN} --help OUTPUT_VARIABLE help OUTPUT_STRIP_TRAILING_WHITESPACE
                    COMMAND_ERROR_IS_FATAL ANY)
    set(${variable} "${help}" PARENT_SCOPE)
endfunction()

# Turns a help text into roff: its headings become bold lines, and its options paragraphs that fit any terminal.
function(help_as_roff variable text)
    string(REPLACE "\\" "\\e" text "${text}")
    string(REPLACE "-" "\\-" text "${text}")
    string(REPLACE "'" "\\(aq" text "${text}")
    string(REGEX MATCH "\nExamples:.*" examples "${text}")
    string(REGEX REPLACE "\nExamples:.*" "" text "${text}")

    string(REGEX REPLACE "\nUsage: ([^\n]*)" "\n.PP\n.B \\1" text "${text}")
    string(REGEX REPLACE "\n[A-Z][a-z]+:\n" "\n" text "${text}")
    # The description of a long option stands on the next line.
    string(REGEX REPLACE "\n   +" "  " text "${text}")
    string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)?)  +" "\n.TP\n.B \\1\n\\\\&" text "${text}")
    string(REGEX REPLACE "\n\n+" "\n" text "${text}")
    string(STRIP "${text}" text)

    string(REPLACE "\nExamples:" "\n.PP\nExamples:\n.RS 2\n.nf" examples "${examples}")
    string(REPLACE "\n  " "\n\\&" examples "${examples}")
    if(examples)
        string(APPEND examples "\n.fi\n.RE")
    endif()
    set(${variable} "${text}${examples}" PARENT_SCOPE)
endfunction()

read_help(overview)
string(REGEX MATCH "\nSubcommands:(\n  [^\n]*)+" overview "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" names "${overview}")
foreach(name IN LISTS names)
    string(STRIP "${name}" name)
    read_help(help ${name})
    help_as_roff(roff "${help}")
    string(APPEND COMMANDS ".SS ${name}\n${roff}\n")
endforeach()
string(STRIP "${COMMANDS}" COMMANDS)
configure_file("${TEMPLATE}" "${OUTPUT}" @ONLY)
file(TOUCH "${OUTPUT}")
