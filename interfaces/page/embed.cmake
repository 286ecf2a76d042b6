# Writes the C++ source OUTPUT, which holds the bytes of the FILES under their names.
set(entries "")
foreach(path IN LISTS FILES)
  get_filename_component(name "${path}" NAME)
  file(SIZE "${path}" size)
  file(READ "${path}" digits HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${digits}")
  string(APPEND entries "      {\"${name}\", {\"${escaped}\", ${size}}},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"server.hpp\"

std::map<std::string, std::string_view> cli::embedded_files() {
  return {
${entries}  };
}
")
