"""Loaded before nbval, which a conftest.py would be too late for."""

import gc
import sys

# As in `hazen`: jsonschema would take a second to load a package that notebooks never use.
sys.modules.setdefault("rfc3987_syntax", None)
# Imports and collection make a great many objects, and hardly any rubbish.
gc.set_threshold(50_000)
