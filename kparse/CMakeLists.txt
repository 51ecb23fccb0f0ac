file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE definitions CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kdefs/*.kdef ${PROJECT_SOURCE_DIR}/kdefs/*.kmaude)

set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/kdefs -DOUTPUT=${embedded}
          -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${definitions} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  COMMENT "Embedding kdefs/"
  VERBATIM)

add_library(kparse STATIC ${sources} ${embedded})
compile_by_folder(kparse ${sources})
target_link_libraries(kparse PUBLIC kcore PRIVATE taocpp::pegtl nlohmann_json::nlohmann_json ${RE2_LIBRARY})
