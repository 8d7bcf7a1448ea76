"""Pin each dependency, and CPMpy, to the lowest version that pyproject.toml allows. Each bound must be a release."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
for requirement in project["dependencies"] + project["optional-dependencies"]["cpmpy"]:
    if not re.fullmatch(r"[\w.-]+>=[\w.]+", requirement):
        raise SystemExit(f"pyproject.toml: {requirement!r} needs one lower bound, written as name>=version")
    print(requirement.replace(">=", "=="))
