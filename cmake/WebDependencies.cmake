# The libraries of a build for WebAssembly. scripts/web-toolchain.sh has made them, in WEB_LIBRARIES.
if(NOT WEB_LIBRARIES)
  message(FATAL_ERROR "Use scripts/build-web to build krun with Emscripten.")
endif()

# A term is a word of 64 bits that can hold a pointer. So pointers have 64 bits here too, and the linker then narrows
# the addresses, for the browsers that have no 64-bit memory.
add_compile_options(-sMEMORY64=2 -fwasm-exceptions)
add_link_options(-sMEMORY64=2 -fwasm-exceptions -Wno-version-check)

include_directories(SYSTEM ${WEB_LIBRARIES}/include)
foreach(name fmt::fmt Boost::headers taocpp::pegtl nlohmann_json::nlohmann_json CLI11::CLI11)
  add_library(${name} INTERFACE IMPORTED GLOBAL)
endforeach()
# Debian's Boost does not know that Emscripten's C++ library has dropped std::unary_function.
add_compile_definitions(BOOST_NO_CXX98_FUNCTION_BASE)
set(GMP_LIBRARY ${WEB_LIBRARIES}/lib/libgmp.a)
set(MPFR_LIBRARY ${WEB_LIBRARIES}/lib/libmpfr.a)
set(RE2_LIBRARY ${WEB_LIBRARIES}/lib/libre2.a)
set(CMARK_LIBRARY ${WEB_LIBRARIES}/lib/libcmark-gfm.a)
set(CMARK_EXTENSIONS_LIBRARY ${WEB_LIBRARIES}/lib/libcmark-gfm-extensions.a)
set(YAML_LIBRARY ${WEB_LIBRARIES}/lib/libyaml.a)
