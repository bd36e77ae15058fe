# SPDX-License-Identifier: GPL-2.0
"""plan.py FOLDER PART...: write the parts' workloads, and plan.json, into FOLDER/PART.

This runs on the host, as it would take minutes under emulation.
"""

import json
import sys
from pathlib import Path

from case_loads import plan_cases
from draws import plan_cliffs
from excerpts import plan_origins

PLANS = {"origins": plan_origins, "ssd": plan_origins, "cases": plan_cases, "cliffs": plan_cliffs}

if __name__ == "__main__":
    for part in sys.argv[2:]:
        folder = Path(sys.argv[1], part)
        folder.mkdir(parents=True)
        (folder / "plan.json").write_text(json.dumps(PLANS[part](folder)))
