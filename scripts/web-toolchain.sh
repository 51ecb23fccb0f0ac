# What scripts/build-web needs beyond a native build: Emscripten, and krun's libraries as WebAssembly.
# All of it is made once, in a folder of the user's cache.

toolchain=${KRUN_WEB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/krun-web}
emscripten_version=4.0.9
# The Binaryen that conda-forge installs with this Emscripten is too old for it.
binaryen_version=121
emscripten=$toolchain/emscripten-$emscripten_version
binaryen=$toolchain/binaryen-$binaryen_version
# The number changes with the way in which the libraries are built.
libraries=$toolchain/libraries-$emscripten_version-1

# get_from_conda_forge PACKAGE VERSION FOLDER
get_from_conda_forge() {
  [[ -f $3/complete ]] && return
  if ! command -v micromamba >/dev/null; then
    echo "micromamba is missing. It is needed to get $1 $2 from conda-forge: see docs/playground.md." >&2
    return 1
  fi
  echo "Getting $1 $2." >&2
  rm -rf "$3"
  quietly micromamba create --yes --prefix "$3" --channel conda-forge --override-channels "$1=$2"
  touch "$3/complete"
}

# compile_library NAME COMPILER OPTION...: makes libNAME.a of the files whose names are on standard input.
# Clang is called directly, since emcc takes longer to start than most of these files take to compile.
compile_library() {
  local name=$1 compiler=$2 target
  shift 2
  read -ra target < <(emcc -sMEMORY64=2 -fwasm-exceptions --cflags)
  mkdir "objects-$name"
  # GMP has files that give one of several functions, chosen by the macro OPERATION_NAME.
  xargs -P "$jobs" -I FILE bash -c '
    file=$1 stem=${1##*/}
    "${@:2}" "-DOPERATION_${stem%.*}" -c "$file" -o "$0/${file//\//-}.o"' \
    "objects-$name" FILE "$emscripten/bin/$compiler" "${target[@]}" -O2 -DNDEBUG -w "$@"
  emar rcs "$libraries/lib/lib$name.a" "objects-$name"/*.o
}

# With 64-bit pointers WebAssembly has the sizes of this machine, so the much quicker native `configure` serves.
build_gmp() (
  cd gmp-*/
  mkdir -p doc && touch doc/Makefile.in  # Debian leaves the manual out
  quietly ./configure --host=none --disable-assembly --disable-shared CC=gcc M4=m4-not-needed \
    ac_cv_func_obstack_vprintf=no
  quietly make --assume-old=Makefile {fac_table,fib_table,mp_bases,trialdivtab}.h \
    mpn/{fib_table.c,mp_bases.c,jacobitab.h,perfsqr.h}
  printf '%s\n' {assert,errno,extract-dbl,invalid,memory,mp_*,nextprime,primesieve,tal-reent,version}.c \
    {mpf,mpn,mpq,mpz,printf,rand}/*.c |
    compile_library gmp clang -I. -Impn -DHAVE_CONFIG_H -D__GMP_WITHIN_GMP
  cp gmp.h "$libraries/include"
)

build_mpfr() (
  cd mpfr4-*/src
  cp mparam_h.in mparam.h
  # The files that are left out are only included by others.
  printf '%s\n' *.c | grep -vE '^(round_raw_generic|jyn_asympt|.*_extracted)\.c$' |
    compile_library mpfr clang -I. "-I$libraries/include" -DHAVE_{STDARG,STDINT_H,INTTYPES_H,VA_COPY,LONG_LONG} \
      -DHAVE_{INTMAX_T,LITTLE_ENDIAN,DOUBLE_IEEE_LITTLE_ENDIAN,SUBNORM_DBL,SIGNEDZ,ALLOCA_H,WCHAR_H} -DNO_ASM
  cp mpfr.h "$libraries/include"
)

build_re2() (
  cd re2-*/
  quietly make REBUILD_TABLES=1 re2/{perl_groups,unicode_casefold,unicode_groups}.cc  # Debian leaves them out
  printf '%s\n' re2/*.cc util/{rune,strutil}.cc | compile_library re2 clang++ -I. -Os
  mkdir "$libraries/include/re2" && cp re2/*.h "$libraries/include/re2"
)

build_cmark() (
  cd cmark-gfm-*/
  quietly cmake -S . -B generated -DCMARK_TESTS=OFF
  local options=(-Isrc -Igenerated/src -Igenerated/extensions -Os)
  printf '%s\n' src/*.c | grep -v main.c | compile_library cmark-gfm clang "${options[@]}"
  printf '%s\n' extensions/*.c | compile_library cmark-gfm-extensions clang "${options[@]}"
  cp {src,extensions}/cmark-gfm*.h generated/{src,extensions}/cmark-gfm*.h "$libraries/include"
)

build_yaml() (
  cd libyaml-*/
  printf '%s\n' src/*.c |
    compile_library yaml clang -Iinclude -Os -DYAML_VERSION_{MAJOR,MINOR,PATCH}=0 '-DYAML_VERSION_STRING=""'
  cp include/yaml.h "$libraries/include"
)

build_libraries() (
  echo "Building GMP, MPFR and RE2 for WebAssembly. This takes a few minutes, once." >&2
  rm -rf "$libraries"
  mkdir -p "$libraries"/{include,lib,licences,sources}
  cd "$libraries/sources"
  private_apt deb-src source gmp mpfr4 re2 cmark-gfm libyaml
  build_gmp
  build_mpfr
  build_re2
  build_cmark
  build_yaml
  for source in gmp mpfr4 re2; do cp "$source"-*/debian/copyright "../licences/$(basename "$source"-*/)"; done
  cp "$emscripten"/lib/emscripten-*/LICENSE ../licences/emscripten
  cp "$emscripten"/lib/emscripten-*/system/lib/libc/musl/COPYRIGHT ../licences/musl
  for package in libfmt-dev nlohmann-json3-dev tao-pegtl-dev; do
    # A small system image may have no documents.
    [[ ! -f /usr/share/doc/$package/copyright ]] || cp "/usr/share/doc/$package/copyright" "../licences/${package%-dev}"
  done
  # These have only headers. The rest of /usr/include must stay out of sight.
  ln -s /usr/include/{boost,CLI,fmt,nlohmann,tao} ../include
  cd .. && rm -rf sources
  touch complete
)

# Afterwards emcc is on the PATH.
prepare_toolchain() {
  get_from_conda_forge emscripten "$emscripten_version" "$emscripten"
  get_from_conda_forge binaryen "$binaryen_version" "$binaryen"
  # Last, so that its Clang, Python and Node.js do not hide the system's.
  export PATH=$PATH:$emscripten/bin EM_BINARYEN_ROOT=$binaryen
  [[ -f $libraries/complete ]] || build_libraries
}
