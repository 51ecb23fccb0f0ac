# A project that uses the installed libraries: cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.20)
project(embed LANGUAGES CXX)

find_package(krun REQUIRED)
add_executable(embed embed.cpp)
target_link_libraries(embed PRIVATE krun::kparse)
