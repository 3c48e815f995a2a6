file(GLOB primitives CONFIGURE_DEPENDS primitives/*.c)
add_library(beepgrid_primitives STATIC ${primitives} node/declare.h)
set_target_properties(beepgrid_primitives PROPERTIES LINKER_LANGUAGE C C_VISIBILITY_PRESET hidden)

file(GLOB algorithms CONFIGURE_DEPENDS algorithms/*.c)
foreach(file ${algorithms})
  get_filename_component(name ${file} NAME_WE)
  set_source_files_properties(${file} PROPERTIES
                              COMPILE_DEFINITIONS BG_ALGORITHM_SYMBOL=algorithm_${name})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS runners/*.c host/*.c)
add_library(beepgrid_agent STATIC ${sources} ${algorithms})
beepgrid_registry(beepgrid_agent agent/node.h Algorithm shipped_algorithms algorithm_ ${algorithms})
target_link_libraries(beepgrid_agent PUBLIC beepgrid_primitives beepgrid_proto
                      PkgConfig::libseccomp PkgConfig::libxxhash ${CMAKE_DL_LIBS})
