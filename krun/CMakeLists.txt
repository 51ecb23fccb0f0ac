file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)

# All but main(), so that unit tests can link it.
add_library(commands OBJECT ${sources})
target_link_libraries(commands PUBLIC kparse PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(arguments/arguments.cpp PROPERTIES COMPILE_DEFINITIONS KRUN_VERSION="${PROJECT_VERSION}")

add_executable(krun main.cpp)
target_link_libraries(krun PRIVATE commands)
foreach(name kompile kast)
  add_custom_command(TARGET krun POST_BUILD
                     COMMAND ${CMAKE_COMMAND} -E create_symlink krun ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name})
endforeach()
