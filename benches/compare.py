#!/usr/bin/env python3
"""Times ppigd beside its peers on the same data, and writes the tables of docs/performance.md.

Run it on an idle Linux machine. The peers go into a virtual environment under target/.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE.parent / "target" / "peers" / "venv"
PARTS = {"grids": "tables.py", "files": "files.py", "moments": "moments.py"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="run one part, and leave the others' tables as they are")
    only = parser.parse_args().only
    python = ENVIRONMENT / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", ENVIRONMENT], check=True)
    requirements = HERE / "peers" / "requirements.txt"
    subprocess.run([python, "-m", "pip", "install", "--quiet", "-r", requirements], check=True)
    # A pinned BLAS kernel would slow NumPy down.
    variables = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    for part in [only] if only else PARTS:
        code = subprocess.run([python, "-B", HERE / "peers" / PARTS[part]], env=variables, check=False).returncode
        if code != 0:
            return code
    return 0


if __name__ == "__main__":
    sys.exit(main())
