"""`python -m pynmrlab`"""

import sys

from pynmrlab.cli import main

if __name__ == "__main__":
    sys.exit(main())
