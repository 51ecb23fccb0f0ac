# The two programs of a build for WebAssembly, for krun/CMakeLists.txt. scripts/build-web bundles each with its scripts.

# Only the engine's speed is worth its size.
target_compile_options(kparse PRIVATE -Os)
target_compile_options(commands PRIVATE -Os)

add_library(web_parts OBJECT wasm/script.cpp ${PROJECT_SOURCE_DIR}/packaging/static_fmt.cpp)
target_link_libraries(web_parts PUBLIC kparse)

function(add_web_program name)
  set(imports ${CMAKE_CURRENT_SOURCE_DIR}/wasm/imports.js)
  add_executable(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES LINK_DEPENDS ${imports})
  # With the stack first in memory, an overflow is a fault, and overwrites nothing.
  target_link_options(${name} PRIVATE --js-library=${imports} -sMODULARIZE -sFILESYSTEM=0 -sINVOKE_RUN=0
                      -sALLOW_MEMORY_GROWTH -sSTACK_SIZE=8MB -Wl,--stack-first)
  target_link_libraries(${name} PRIVATE web_parts)
endfunction()

add_web_program(krun cli/main.cpp)
target_link_libraries(krun PRIVATE commands)
target_link_options(krun PRIVATE -sENVIRONMENT=node -sMAXIMUM_MEMORY=4GB
                    -sEXPORTED_FUNCTIONS=_main,_krun_be_child,_krun_end_of_memory,_krun_extend_memory
                    -sEXPORTED_RUNTIME_METHODS=callMain,stackSave,stackRestore,HEAPU8)

# From an archive, the linker takes only what the playground uses.
add_library(tools STATIC $<FILTER:$<TARGET_OBJECTS:commands>,EXCLUDE,krun_cli|/cli/>)
target_link_libraries(tools INTERFACE kparse ${RE2_LIBRARY})
file(GLOB sources CONFIGURE_DEPENDS web/*.cpp)
add_web_program(playground ${sources})
target_compile_options(playground PRIVATE -Os)
target_link_libraries(playground PRIVATE tools)
target_link_options(playground PRIVATE --no-entry -sENVIRONMENT=worker -sMAXIMUM_MEMORY=1GB
                    -sEXPORTED_FUNCTIONS=_krun_answer_request -sEXPORTED_RUNTIME_METHODS=HEAPU8)
