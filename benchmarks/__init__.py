"""Coverage and speed beside other libraries. Run with ``make benchmark``."""

import os

# Progress bars from several processes would garble the tables.
os.environ.setdefault("TQDM_DISABLE", "1")
