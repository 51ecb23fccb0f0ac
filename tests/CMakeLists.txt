add_library(test_main OBJECT unit/main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)
target_compile_options(test_main PRIVATE -O0)

# Each folder of unit/ is one test program, so that a part builds and runs alone.
file(GLOB entries CONFIGURE_DEPENDS LIST_DIRECTORIES true unit/*)
foreach(folder ${entries})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    get_filename_component(part ${folder} NAME)
    add_executable(test_${part} ${sources})
    compile_by_folder(test_${part} ${sources})
    # Tests compile much sooner this way, and the code that they test is optimised all the same.
    target_compile_options(test_${part} PRIVATE -O0)
    target_link_libraries(test_${part} PRIVATE test_main kparse)
    if(part MATCHES "^cli$")
      target_link_libraries(test_${part} PRIVATE commands)
    endif()
    add_test(NAME unit/${part} COMMAND test_${part} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()

# CTest hides the output of a test that passes. So a file in which something was skipped, and nothing failed, is
# reported as skipped.
set(skipped_output " 0 failed, [0-9]+ skipped" "OK [(]skipped=")

# The timeout only catches a hang: it leaves room for sanitizers on a busy machine.
function(add_cases name path)
  add_test(NAME ${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/runner/run_cases.py ${path}
           --bin ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} --engines --timeout 600 -j 1)
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "${skipped_output}")
endfunction()

file(GLOB_RECURSE case_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cases/*.cases)
foreach(file ${case_files})
  string(REGEX REPLACE "[.]cases$" "" name ${file})
  add_cases(${name} ${CMAKE_CURRENT_SOURCE_DIR}/${file})
endforeach()
add_cases(examples ${PROJECT_SOURCE_DIR}/examples)

# Tests that need more than a case can say: signals, terminals, a browser, an installation, generated programs.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} system/test_*.py properties/test_*.py)
foreach(file ${scripts})
  string(REGEX REPLACE "/test_(.*)[.]py$" "/\\1" name ${file})
  add_test(NAME ${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "KRUN_BUILD_DIR=${PROJECT_BINARY_DIR}"
                       SKIP_REGULAR_EXPRESSION "${skipped_output}")
endforeach()

add_subdirectory(fuzz)
