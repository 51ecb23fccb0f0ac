"""The floors of docs/architecture.md: who may include whom, and that only a Host talks to the system."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PLUGIN_HEADER = "krun/plugin.h"
ENGINE = ["kcore/", "kparse/"]
SESSION = [*ENGINE, PLUGIN_HEADER, "krun/session/"]

# For each floor, what its files may include. A file belongs to the longest name that its path starts with.
FLOORS = {
    "kcore/": ["kcore/"],
    "kcore/term/": ["kcore/term/"],
    "kcore/model/": ["kcore/term/", "kcore/model/"],
    "kcore/reference/": ["kcore/term/", "kcore/model/", "kcore/reference/"],
    "kparse/": ENGINE,
    "kparse/text/": ["kcore/", "kparse/text/"],
    "krun/session/": SESSION,
    "krun/posix/": [*SESSION, "krun/posix/"],
    "krun/tools/": [*SESSION, "krun/tools/"],
    "krun/library/": [*SESSION, "krun/posix/", "krun/tools/"],
    "krun/lsp/": [*SESSION, "krun/tools/", "krun/lsp/"],
    "krun/cli/": [*SESSION, "krun/posix/", "krun/tools/", "krun/lsp/", "krun/cli/"],
    "krun/cli/host/node/": [*SESSION, "krun/wasm/", "krun/tools/", "krun/cli/"],
    "krun/wasm/": ["krun/wasm/"],
    "krun/web/": [*SESSION, "krun/wasm/", "krun/tools/", "krun/lsp/", "krun/web/"],
    "krun/plugins/": [PLUGIN_HEADER, "krun/plugins/"],
    PLUGIN_HEADER: [],
}

# A plug-in is a program of its own, and pages.cpp only maps memory.
MAY_CALL_THE_SYSTEM = ("krun/posix/", "krun/cli/host/", "krun/plugins/", "kcore/term/pages.cpp")
SYSTEM_USE = re.compile(
    r"#include <(unistd\.h|fcntl\.h|c?signal(\.h)?|sys/.*|spawn\.h|poll\.h|dlfcn\.h|termios\.h|histedit\.h|"
    r"chrono|c?time(\.h)?|[if]o?stream|thread)>"
    r"|(?<![\w.>])(fork|exec[lv]p?e?|kill|raise|signal|sigaction|alarm|_?exit|system|popen|getenv|fopen|isatty)\("
    r"|random_device|std::(cin|cout|cerr)\b"
    r"|(fs|filesystem)::(?!path\b)\w+")


def faults_of(name, text):
    floors = [floor for floor in FLOORS if name.startswith(floor)]
    if not floors:
        return [f"{name} is on no floor"]
    allowed = tuple(FLOORS[max(floors, key=len)])
    faults = [f"{name} includes {header}" for header in re.findall(r'#include "(.*)"', text)
              if not header.startswith(allowed)]
    code = re.sub(r'//.*|"(\\.|[^"\\\n])*"', "", text)
    if not name.startswith(MAY_CALL_THE_SYSTEM):
        faults += [f"{name} uses {use[0]}" for use in SYSTEM_USE.finditer(code)]
    return faults


class Layout(unittest.TestCase):
    def test_the_sources_keep_to_their_floors(self):
        paths = [path for folder in ("kcore", "kparse", "krun") for path in (ROOT / folder).rglob("*")
                 if path.suffix in (".cpp", ".hpp", ".h")]
        self.assertGreater(len(paths), 300)
        self.assertEqual([fault for path in paths
                          for fault in faults_of(str(path.relative_to(ROOT)), path.read_text(encoding="utf-8"))], [])

    def test_each_kind_of_fault_is_noticed(self):
        for name, text in [("krun/session/a.cpp", '#include "krun/tools/explain/explain.hpp"'),
                           ("krun/tools/a.cpp", '#include "krun/cli/commands.hpp"'),
                           ("kcore/machine/a.cpp", '#include "kparse/load.hpp"'),
                           ("kcore/builtins/a.cpp", "#include <sys/wait.h>"),
                           ("krun/cli/a.cpp", "std::signal(SIGINT, SIG_DFL);"),
                           ("kparse/a.cpp", "if (fs::exists(path)) return;"),
                           ("krun/a.cpp", "")]:
            self.assertEqual(len(faults_of(name, text)), 1, name)


if __name__ == "__main__":
    unittest.main()
