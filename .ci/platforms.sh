# The stages of .ci/run that build krun for another platform, or with another compiler.

web=${KRUN_WEB_DIR:-$root/build-web}

# make_commands FOLDER WORD...: krun, kompile, kast and kprove in FOLDER, for a krun that these words start.
make_commands() {
  local name
  mkdir -p "$1"
  for name in krun kompile kast kprove; do
    printf '#!/usr/bin/env bash\nexec %s%s "$@"\n' "$(printf '%q ' "${@:2}")" "${name#krun}" >"$1/$name"
    chmod +x "$1/$name"
  done
}

need_emscripten() {
  command -v micromamba >/dev/null || { echo "There is no micromamba." && return "$skipped_status"; }
}

# The playground in a browser, and what is special to krun.js.
stage_web() {
  need_emscripten || return
  scripts/build-web && PYTHONPATH=tests/system python3 -m unittest discover --start-directory tests/system/web
}

# The conformance cases through krun.js, which is slow to start.
stage_node() {
  local runner=../shared/conformance/run.py
  need_emscripten && need_file "$runner" && scripts/build-web && python3 "$runner" "$web/krun.js" --at-least 649
}

# With this compiler too, a warning is an error.
stage_clang() {
  install_packages clang && configure "$build-clang" -DCMAKE_CXX_COMPILER=clang++-19 &&
    KRUN_BUILD_DIR=$build-clang scripts/test
}

# unpack_arm64_libraries FOLDER: they are not installed, since some would push out the machine's own.
unpack_arm64_libraries() (
  [[ -f $1/complete ]] && return
  mkdir -p "$1" && cd "$1" || return
  mapfile -t packages < <(sed -n 's/^build \(.*-dev\)$/\1/p' "$root/scripts/packages.txt")
  private_apt deb:arm64 install --download-only --yes --no-install-recommends "${packages[@]}" || return
  for package in apt/cache/archives/*.deb; do dpkg-deb --extract "$package" . || return; done
  find . -type l -lname '/*' -printf '%p %l\n' | while read -r link target; do ln -sfnr ".$target" "$link"; done
  rm -rf apt && touch complete
)

stage_arm64() {
  local folder=$build-arm64
  install_packages arm64 && unpack_arm64_libraries "$folder/system" &&
    configure "$folder" -DKRUN_TESTS=OFF -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
      -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ "-DCMAKE_SYSROOT=$folder/system" &&
    quietly cmake --build "$folder" --parallel "$jobs" &&
    make_commands "$folder/emulated" qemu-aarch64 -L "$folder/system" "$folder/bin/krun" &&
    tests/runner/run_cases.py --bin "$folder/emulated" --timeout 600 tests/cases &&
    tests/runner/run_cases.py --bin "$folder/emulated" --timeout 600 --engines examples
}
