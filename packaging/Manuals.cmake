# Run with -P: turns the --help of the PROGRAMS into man pages and a bash completion under OUTPUT.
# Help is always handled as one string, since a CMake list would break at its ; and [.
cmake_minimum_required(VERSION 3.22)

set(ENV{ARGP_HELP_FMT} "rmargin=10000,no-dup-args-note") # an option or a paragraph is one line
set(ENV{LC_ALL} C)

function(read_help result program)
  execute_process(COMMAND ${PROGRAMS}/${program} ${ARGN} --help OUTPUT_VARIABLE help
                  COMMAND_ERROR_IS_FATAL ANY)
  set(${result} "${help}" PARENT_SCOPE)
endfunction()

function(to_roff result text)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REGEX REPLACE "\n([.'])" "\n\\\\&\\1" text "${text}")
  string(REGEX REPLACE "^Usage: ([^\n]*)\n" ".SH SYNOPSIS\n\\1\n.SH DESCRIPTION\n" text "${text}")
  string(REGEX REPLACE "(\n.SH DESCRIPTION)((\n  or: [^\n]*)+)" "\\2\\1" text "${text}")
  string(REPLACE "\n  or:  " "\n.br\n" text "${text}")
  string(REGEX REPLACE "\n ([^ \n][^\n]*):\n" "\n.SS \\1\n" text "${text}")
  string(REGEX REPLACE "\n +((-., )?--[^ \n]+)[ \n]+" "\n.TP\n.B \\1\n" text "${text}")
  string(REPLACE "\n.TP\n.B -?," "\n.SS Help\n.TP\n.B -?," text "${text}")
  string(FIND "${text}" "\n\n." first_option)
  if(first_option GREATER 0)
    string(SUBSTRING "${text}" 0 ${first_option} before)
    string(SUBSTRING "${text}" ${first_option} -1 after)
    set(text "${before}\n.SH OPTIONS${after}")
  endif()
  string(REPLACE "\n\n." "\n." text "${text}")
  string(REGEX REPLACE "\n\n+" "\n.PP\n" text "${text}")
  string(REGEX REPLACE "`([^`\n]*)`" "\\\\fB\\1\\\\fR" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

function(write_page name summary body see_also)
  string(TOUPPER ${name} title)
  file(WRITE ${OUTPUT}/man1/${name}.1
       ".TH ${title} 1 \"\" \"beepgrid ${VERSION}\"\n.nh\n.ad l\n.SH NAME\n${name} \\- ${summary}\n"
       "${body}.SH SEE ALSO\n.BR ${see_also} (1)\n"
       ".PP\nThe manual is in share/doc/beepgrid, and examples are in share/beepgrid/scenarios, "
       "under the prefix of the installation.\n")
endfunction()

# Adds to OPTION_CASES a line of the completion's table.
function(list_options name help)
  string(REGEX MATCHALL "\n +(-., )?--[a-z0-9-]+" options "${help}")
  list(TRANSFORM options REPLACE "^\n +(-., )?" "")
  list(JOIN options " " options)
  set(OPTION_CASES "${OPTION_CASES}    ${name}) echo '${options}' ;;\n" PARENT_SCOPE)
endfunction()

file(REMOVE_RECURSE ${OUTPUT})
read_help(overview beepgrid)
string(REGEX MATCHALL "\n  [a-z-]+" COMMANDS "${overview}")
list(TRANSFORM COMMANDS STRIP)
foreach(command ${COMMANDS})
  string(REGEX MATCH "\n  ${command} +([^\n]*)" line "${overview}")
  set(summary "${CMAKE_MATCH_1}")
  read_help(help beepgrid ${command})
  to_roff(body "${help}")
  write_page(beepgrid-${command} "${summary}" "${body}" beepgrid)
  list_options(${command} "${help}")
endforeach()

to_roff(body "${overview}")
string(REGEX REPLACE "\n  ([a-z\\-]+) +" "\n.TP\n.BR beepgrid\\\\-\\1 (1)\n" body "${body}")
string(REPLACE ".PP\n.TP" ".SH COMMANDS\n.TP" body "${body}")
write_page(beepgrid "${SUMMARY}" "${body}" beepgrid-agent)

read_help(help beepgrid-agent)
to_roff(body "${help}")
write_page(beepgrid-agent "host nodes for a beepgrid coordinator" "${body}" beepgrid-run)
list_options(agent "${help}")

list(JOIN COMMANDS " " COMMANDS)
foreach(program beepgrid-agent beepgrid)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/completion.bash.in ${OUTPUT}/completions/${program} @ONLY)
endforeach()
