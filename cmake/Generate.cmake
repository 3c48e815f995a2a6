# Sources that the build writes.

# Adds to `target` the NULL-terminated array `array` of pointers to `type`. Each of the files that
# follow defines one entry, called `prefix` plus the file's name.
function(beepgrid_registry target header type array prefix)
  set(declarations "")
  set(entries "")
  foreach(file ${ARGN})
    get_filename_component(name ${file} NAME_WE)
    string(APPEND declarations "extern const ${type} ${prefix}${name};\n")
    string(APPEND entries "&${prefix}${name}, ")
  endforeach()
  set(source ${PROJECT_BINARY_DIR}/generated/${array}.c)
  file(CONFIGURE OUTPUT ${source} CONTENT
       "#include \"${header}\"\n${declarations}const ${type} *const ${array}[] = {${entries}0};\n")
  target_sources(${target} PRIVATE ${source})
endfunction()

# Adds to `target` the bytes of `file` as `const char symbol[]`, with a zero after them.
function(beepgrid_embed target symbol file)
  set(source ${PROJECT_BINARY_DIR}/generated/${symbol}.c)
  file(CONFIGURE OUTPUT ${source} CONTENT [=[
__asm__(".section .rodata\n.global @symbol@\n"
        "@symbol@: .incbin \"@file@\"\n.byte 0\n.previous");
]=] @ONLY)
  file(SHA256 ${file} hash) # so that the object is rebuilt, even through a compiler cache
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES
                              COMPILE_OPTIONS "-fno-lto;-frandom-seed=${hash}")
  target_sources(${target} PRIVATE ${source})
endfunction()
