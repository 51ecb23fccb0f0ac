add_executable(fuzz_replay replay.cpp targets.cpp)
target_compile_options(fuzz_replay PRIVATE -O0)
target_link_libraries(fuzz_replay PRIVATE kparse)
add_test(NAME fuzz/replay COMMAND fuzz_replay WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
