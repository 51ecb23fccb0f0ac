file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(NOT ASMJIT_LIBRARY)
  list(FILTER sources EXCLUDE REGEX "/special/x86/")
endif()
add_library(kcore STATIC ${sources})
# Each domain has its own `length`, `concat` and table of hooks.
list(FILTER sources EXCLUDE REGEX "/builtins/[^/]*$")
compile_by_folder(kcore ${sources})
target_include_directories(kcore PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(kcore PUBLIC fmt::fmt Boost::headers ${MPFR_LIBRARY} ${GMP_LIBRARY}
                      PRIVATE nlohmann_json::nlohmann_json)

if(ASMJIT_LIBRARY)
  target_compile_definitions(kcore PRIVATE KRUN_ASMJIT ASMJIT_STATIC)
  target_link_libraries(kcore PRIVATE ${ASMJIT_LIBRARY})
endif()
