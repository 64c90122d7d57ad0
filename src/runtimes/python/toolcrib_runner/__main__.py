"""The entry point. Started by path, as an isolated interpreter takes no PYTHONPATH."""

import os
import sys

sys.path.insert(0, os.path.dirname(os.path.dirname(__file__)))
from toolcrib_runner.start import main  # noqa: E402

del sys.path[0]
main()
