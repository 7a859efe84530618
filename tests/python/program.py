"""Stands in for the program, so that tests of its limits can run through the package."""
import os
import sys
from pathlib import Path

import vgm

session = vgm.Session()
words = iter(sys.argv[1:])
try:
    for word in words:
        if word == "--memory":
            script = f"set memory {next(words)}"
        elif word == "-e":
            script = next(words).replace("{ n }", "{ print(n) }")
        else:
            script = os.fsdecode(Path(word).read_bytes())
            script = f'include "{word}"' if "\0" in script else script
        result = session.eval(script)
        if result is not None:
            print(str(result).lower() if isinstance(result, bool) else
                  "many digits" if isinstance(result, int) and result > 10**100 else result, end="")
except vgm.Error as error:
    sys.stdout.flush()
    sys.exit(str(error).replace("<script>", "-e") if error.line else f"vgm: error: {error}")
except BrokenPipeError:
    os._exit(1)
