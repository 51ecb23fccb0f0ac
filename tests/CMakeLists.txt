find_package(doctest REQUIRED)

add_library(test_main OBJECT unit/main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)

# Each folder of unit/ is one test program, so that a part builds and runs alone.
file(GLOB entries CONFIGURE_DEPENDS LIST_DIRECTORIES true unit/*)
foreach(folder ${entries})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    get_filename_component(part ${folder} NAME)
    add_executable(test_${part} ${sources})
    target_link_libraries(test_${part} PRIVATE test_main kparse)
    add_test(NAME unit/${part} COMMAND test_${part} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()
