#!/usr/bin/env python3
"""Times ppigd beside its peers on the same data, and writes the tables of docs/performance.md.

Run it on an idle Linux machine. The peers go into a virtual environment under target/.
"""

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE.parent / "target" / "peers" / "venv"


def main() -> int:
    python = ENVIRONMENT / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", ENVIRONMENT], check=True)
    requirements = HERE / "peers" / "requirements.txt"
    subprocess.run([python, "-m", "pip", "install", "--quiet", "-r", requirements], check=True)
    # A pinned BLAS kernel would slow NumPy down.
    variables = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    return subprocess.run([python, "-B", HERE / "peers" / "tables.py"], env=variables, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
