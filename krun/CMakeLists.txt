# The installed libkparse.a implements kparse/api.hpp, so it holds that front and the floors under it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS session/*.cpp posix/*.cpp library/*.cpp)
if(EMSCRIPTEN)
  list(FILTER sources INCLUDE REGEX "/krun/session/")
endif()
target_sources(kparse PRIVATE ${sources})
compile_by_folder(kparse ${sources})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS tools/*.cpp lsp/*.cpp cli/*.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.cpp)
if(EMSCRIPTEN)
  list(FILTER sources EXCLUDE REGEX "/cli/host/posix/|/intake/archive[.]cpp")
else()
  list(FILTER sources EXCLUDE REGEX "/cli/host/node/")
endif()
set(PLUGIN_FOLDER lib/krun)

# All but main(), so that unit tests can link it.
add_library(commands OBJECT ${sources})
compile_by_folder(commands ${sources})
embed_files(commands ${CMAKE_CURRENT_SOURCE_DIR}/tools/pages krun::page_files krun/tools/pages/page.hpp css html js)
target_link_libraries(commands PUBLIC kparse PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json ${EDIT_LIBRARY}
                      ${CMARK_EXTENSIONS_LIBRARY} ${CMARK_LIBRARY} ${LIBARCHIVE_LIBRARY} ${YAML_LIBRARY} ${RE2_LIBRARY}
                      ${CMAKE_DL_LIBS})
target_compile_definitions(commands PRIVATE KRUN_VERSION="${PROJECT_VERSION}" KRUN_PLUGIN_FOLDER="${PLUGIN_FOLDER}")

if(EMSCRIPTEN)
  include(${PROJECT_SOURCE_DIR}/cmake/WebPrograms.cmake)
  return()
endif()

# Debian has no archive of fmt, so its compiled part is built here.
add_library(archive_parts OBJECT EXCLUDE_FROM_ALL cli/main.cpp ${PROJECT_SOURCE_DIR}/packaging/static_fmt.cpp)
target_include_directories(archive_parts PRIVATE $<TARGET_PROPERTY:commands,INCLUDE_DIRECTORIES>)

function(add_from_archives name)
  add_executable(${name} ${ARGN} $<TARGET_OBJECTS:archive_parts> $<TARGET_OBJECTS:commands>)
  add_dependencies(${name} kparse)
  target_link_libraries(${name} PRIVATE $<TARGET_FILE:kparse> $<TARGET_FILE:kcore> ${ARCHIVES} ${CMAKE_DL_LIBS})
endfunction()

if(KRUN_ARCHIVES AND ARCHIVES_LINK AND NOT KRUN_SANITIZE)
  add_from_archives(krun)
  target_link_options(krun PRIVATE -static-libstdc++ -static-libgcc)
else()
  add_executable(krun cli/main.cpp)
  target_link_libraries(krun PRIVATE commands)
endif()
foreach(name kompile kast kprove)
  add_custom_command(TARGET krun POST_BUILD
                     COMMAND ${CMAKE_COMMAND} -E create_symlink krun ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name})
endforeach()

# One file that needs no library at run time.
add_from_archives(krun-static EXCLUDE_FROM_ALL)
target_link_options(krun-static PRIVATE -static -s)

add_subdirectory(plugins)
