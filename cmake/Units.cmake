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
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
