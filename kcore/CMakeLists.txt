file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(kcore STATIC ${sources})
target_include_directories(kcore PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(kcore PUBLIC fmt::fmt Boost::headers ${MPFR_LIBRARY} ${GMP_LIBRARY})
