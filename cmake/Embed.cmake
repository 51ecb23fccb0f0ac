# Writes the definitions under FOLDER into the C++ file OUTPUT. Run with cmake -P.
file(GLOB_RECURSE paths RELATIVE "${FOLDER}" "${FOLDER}/*.kdef" "${FOLDER}/*.kmaude")
list(SORT paths)

set(entries "")
foreach(path IN LISTS paths)
  file(READ "${FOLDER}/${path}" text)
  string(APPEND entries "    {\"${path}\"sv, R\"embedded(${text})embedded\"sv},\n")
endforeach()
list(LENGTH paths count)

file(WRITE "${OUTPUT}" "// Generated from kdefs/ by cmake/Embed.cmake.
#include <array>

#include \"kparse/outer/embedded.hpp\"

using namespace std::string_view_literals;

static constexpr std::array<kparse::EmbeddedFile, ${count}> kFiles = {{
${entries}}};

std::span<const kparse::EmbeddedFile> kparse::embedded_files() { return kFiles; }
")
