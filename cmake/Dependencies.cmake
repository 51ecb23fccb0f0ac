# Finds the libraries, and names all that are missing in one message.
set(missing "")

macro(need_package name debian_package)
  find_package(${name} QUIET)
  if(NOT ${name}_FOUND)
    string(APPEND missing "\n  ${name} (Debian: ${debian_package})")
  endif()
endmacro()

macro(need_library variable name header debian_package)
  find_library(${variable}_LIBRARY ${name})
  find_path(${variable}_INCLUDE_DIR ${header})
  if(${variable}_LIBRARY AND ${variable}_INCLUDE_DIR)
    include_directories(SYSTEM ${${variable}_INCLUDE_DIR})
  else()
    string(APPEND missing "\n  ${name} (Debian: ${debian_package})")
  endif()
endmacro()

need_package(fmt libfmt-dev)
need_package(Boost libboost-dev)
need_package(pegtl tao-pegtl-dev)
need_package(nlohmann_json nlohmann-json3-dev)
need_package(CLI11 libcli11-dev)
need_library(GMP gmp gmp.h libgmp-dev)
need_library(MPFR mpfr mpfr.h libmpfr-dev)
need_library(RE2 re2 re2/re2.h libre2-dev)
need_library(EDIT edit histedit.h libedit-dev)
need_library(CMARK cmark-gfm cmark-gfm.h libcmark-gfm-dev)
need_library(CMARK_EXTENSIONS cmark-gfm-extensions cmark-gfm-core-extensions.h libcmark-gfm-extensions-dev)
need_library(LIBARCHIVE archive archive_entry.h libarchive-dev)
need_library(YAML yaml yaml.h libyaml-dev)
if(KRUN_TESTS)
  need_package(doctest doctest-dev)
  need_package(Python3 python3)
endif()

if(missing)
  message(FATAL_ERROR "krun needs these, with their headers:${missing}")
endif()

# Without AsmJit, specialised code runs on an interpreter.
option(KRUN_ASMJIT "Specialise to machine code where the host allows" ON)
if(KRUN_ASMJIT AND NOT WIN32 AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  find_library(ASMJIT_LIBRARY asmjit)
else()
  set(ASMJIT_LIBRARY "")
endif()

# Loading shared libraries would take half the time of a small run.
option(KRUN_ARCHIVES "Link the libraries into krun where the system has archives of them" ON)
set(ARCHIVES cmark-gfm-extensions cmark-gfm re2 mpfr gmp edit tinfo bsd md yaml archive nettle z bz2 lzma zstd)
if(ASMJIT_LIBRARY)
  list(APPEND ARCHIVES asmjit)
endif()
list(TRANSFORM ARCHIVES REPLACE ".+" "-l:lib\\0.a")
if(KRUN_ARCHIVES AND fmt_VERSION_MAJOR EQUAL 9)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_LIBRARIES ${ARCHIVES} -static-libstdc++ -static-libgcc)
  check_cxx_source_compiles([[
    #include <archive.h>
    #include <histedit.h>
    #include <mpfr.h>
    #include <re2/re2.h>
    int main() {
      return RE2("a").ok() && el_init("", stdin, stdout, stderr) && mpfr_get_emin() &&
             archive_read_support_format_zip(archive_read_new());
    }]] ARCHIVES_LINK)
endif()
