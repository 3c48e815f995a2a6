file(GLOB_RECURSE sources CONFIGURE_DEPENDS */*.c)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
add_library(beepgrid_coordinator STATIC ${sources})
target_link_libraries(beepgrid_coordinator PUBLIC beepgrid_proto PkgConfig::jansson
                      PkgConfig::yaml-0.1 PkgConfig::libzstd PkgConfig::libxxhash m)

file(GLOB problems CONFIGURE_DEPENDS problems/*_problem.c)
beepgrid_registry(beepgrid_coordinator coordinator/problems/problem.h Problem problems ""
                  ${problems})
file(GLOB commands CONFIGURE_DEPENDS commands/*_command.c)
beepgrid_registry(beepgrid_coordinator coordinator/commands/command.h Command commands ""
                  ${commands})

add_executable(beepgrid main.c)
target_link_libraries(beepgrid PRIVATE beepgrid_coordinator)
