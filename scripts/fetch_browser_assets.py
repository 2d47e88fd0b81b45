"""Copy third-party browser files out of their npm packages, with their licences. Needs npm.

python scripts/fetch_browser_assets.py

The copies are committed, so that installing Ontolens needs no Node.
"""

import json
import subprocess
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = {
    "@zazuko/yasqe@4.6.2": ("templates/static/vendor/yasqe", ["build/yasqe.min.js", "build/yasqe.min.css"]),
    "axe-core@4.14.1": ("tests/browser/vendor/axe-core", ["axe.min.js"]),
}


def fetch(package: str, target: Path, files: list[str]) -> None:
    with TemporaryDirectory() as scratch:
        packed = subprocess.run(["npm", "pack", "--json", package], cwd=scratch, check=True, capture_output=True)
        with tarfile.open(Path(scratch, json.loads(packed.stdout)[0]["filename"])) as archive:
            licences = [name for name in archive.getnames() if "licen" in Path(name).name.lower()]
            target.mkdir(parents=True, exist_ok=True)
            for name in [*(f"package/{file}" for file in files), *licences]:
                if content := archive.extractfile(name):
                    (target / Path(name).name).write_bytes(content.read())


if __name__ == "__main__":
    for package, (folder, files) in PACKAGES.items():
        fetch(package, ROOT / folder, files)
