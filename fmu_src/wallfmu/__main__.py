"""`python -m wallfmu` is the `wallfmu` command."""

from .cli import main

raise SystemExit(main())
