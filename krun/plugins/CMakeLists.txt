# Each plug-in is a shared library with the name of its namespace. It is built if its libraries are there.
function(add_plugin name folder component)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${name} MODULE ${sources})
  compile_by_folder(${name} ${sources})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${PLUGIN_FOLDER})
  add_dependencies(krun ${name})
  install(TARGETS ${name} DESTINATION ${PLUGIN_FOLDER} COMPONENT ${component})
endfunction()

add_plugin(TIME time runtime)

find_library(CRYPTOPP_LIBRARY NAMES cryptopp crypto++)
find_path(CRYPTOPP_INCLUDE_DIR cryptopp/xed25519.h)
find_library(SECP256K1_LIBRARY secp256k1)
find_path(SECP256K1_INCLUDE_DIR secp256k1_recovery.h)
find_package(OpenSSL QUIET COMPONENTS Crypto)
if(NOT (CRYPTOPP_LIBRARY AND CRYPTOPP_INCLUDE_DIR AND SECP256K1_LIBRARY AND SECP256K1_INCLUDE_DIR AND OpenSSL_FOUND))
  message(STATUS "Leaving out the plug-in KRYPTO, which needs libcrypto++-dev, libsecp256k1-dev and libssl-dev")
  return()
endif()

add_plugin(KRYPTO krypto krypto)
target_include_directories(KRYPTO SYSTEM PRIVATE ${CRYPTOPP_INCLUDE_DIR} ${SECP256K1_INCLUDE_DIR})
target_link_libraries(KRYPTO PRIVATE ${CRYPTOPP_LIBRARY} ${SECP256K1_LIBRARY} OpenSSL::Crypto)
