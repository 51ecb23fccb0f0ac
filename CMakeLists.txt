cmake_minimum_required(VERSION 3.20)
project(krun VERSION 0.1.0 LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Someone who only wants krun need not have what the tests need.
find_package(doctest QUIET)
find_package(Python3 QUIET)
if(doctest_FOUND AND Python3_FOUND)
  set(can_test ON)
endif()
option(KRUN_TESTS "Build the tests" ${can_test})
option(KRUN_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

# Another compiler or other flags may bring new warnings, which should not keep a user from building.
add_compile_options(-Wall -Wextra)
if("${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" MATCHES "^(GNU 12|Clang 19)[.]"
   AND CMAKE_BUILD_TYPE STREQUAL Release AND NOT CMAKE_CXX_FLAGS AND NOT KRUN_SANITIZE)
  add_compile_options(-Werror)
endif()
add_compile_options(-Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND NOT EMSCRIPTEN)
  # Clang 19 blames us for a deprecated call inside the std::stable_sort of libstdc++ 12.
  add_compile_options(-Wno-deprecated-declarations)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT EMSCRIPTEN)
  add_compile_options(-mpopcnt)
elseif(NOT EMSCRIPTEN)
  # As on x86-64, so that bytes beyond ASCII compare in the same way everywhere.
  add_compile_options(-fsigned-char)
endif()

if(KRUN_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -DKRUN_SANITIZE")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  # With a kernel that randomises many address bits, a position-independent program can land on the shadow memory.
  add_link_options(-fsanitize=address,undefined -no-pie)
endif()

if(EMSCRIPTEN)
  include(cmake/WebDependencies.cmake)
else()
  include(cmake/Dependencies.cmake)
endif()
include(cmake/Units.cmake)

add_subdirectory(kcore)
add_subdirectory(kparse)
add_subdirectory(krun)
if(NOT EMSCRIPTEN)
  include(cmake/Install.cmake)
endif()

if(KRUN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
