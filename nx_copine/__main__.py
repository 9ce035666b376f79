"""``python -m nx_copine`` is the ``nx-copine`` command."""

import sys

from nx_copine._cli import main

if __name__ == "__main__":
    sys.exit(main())
