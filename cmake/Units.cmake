# Compiles the files of each folder as one unit, which is several times quicker than one by one. So a name in an
# anonymous namespace must be unique within its folder.
option(KRUN_UNITY "Compile each folder as one unit" ON)

function(compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${KRUN_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    # These libraries are slow to compile, and an edit to a neighbour should not pay for that.
    file(STRINGS ${source} heavy REGEX "^#include <(CLI|tao)/|outer/grammar.hpp")
    if(NOT heavy)
      get_filename_component(folder ${source} DIRECTORY)
      file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
      string(REPLACE "/" "_" group ${folder})
      set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# Builds the files of a folder that have one of the further arguments as their ending into the target.
function(embed_files target folder function header)
  list(TRANSFORM ARGN PREPEND "${folder}/*." OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${patterns})
  set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} "-DENDINGS=${ARGN}" -DFUNCTION=${function} -DHEADER=${header}
            -DOUTPUT=${output} -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    DEPENDS ${files} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
