import sys

from hrscore.cli import main

sys.exit(main())
