file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)

# All but main(), so that unit tests can link it.
add_library(commands OBJECT ${sources})
compile_by_folder(commands ${sources})
target_link_libraries(commands PUBLIC kparse PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json ${EDIT_LIBRARY})
target_compile_definitions(commands PRIVATE KRUN_VERSION="${PROJECT_VERSION}")

add_executable(krun main.cpp)
target_link_libraries(krun PRIVATE commands)
foreach(name kompile kast)
  add_custom_command(TARGET krun POST_BUILD
                     COMMAND ${CMAKE_COMMAND} -E create_symlink krun ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name})
endforeach()

# One file that needs no library at run time. Debian has no archive of fmt, so its compiled part is built here.
add_executable(krun-static EXCLUDE_FROM_ALL main.cpp ${PROJECT_SOURCE_DIR}/packaging/static_fmt.cpp
               $<TARGET_OBJECTS:commands>)
add_dependencies(krun-static kparse)
target_include_directories(krun-static PRIVATE $<TARGET_PROPERTY:commands,INCLUDE_DIRECTORIES>)
target_link_libraries(krun-static PRIVATE $<TARGET_FILE:kparse> $<TARGET_FILE:kcore> $<$<BOOL:${ASMJIT_LIBRARY}>:asmjit>
                      re2 mpfr gmp edit tinfo bsd md)
target_link_options(krun-static PRIVATE -static -s)
