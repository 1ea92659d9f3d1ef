import sys

from oosmaint.cli.main import main

sys.exit(main())
