# Run with -P: writes OUTPUT, a C file that defines `shipped_build` as a hash of the FILES.
foreach(file ${FILES})
  file(SHA256 ${file} hash)
  string(SHA256 total "${total}${hash}")
endforeach()
string(SUBSTRING ${total} 0 16 total)
file(WRITE ${OUTPUT} "const char shipped_build[] = \"${total}\";\n")
