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
YASQE, YASQE_FOLDER = "@zazuko/yasqe@4.6.2", "templates/static/vendor/yasqe"
PACKAGES = {
    YASQE: (YASQE_FOLDER, ["build/yasqe.min.js", "build/yasqe.min.css"]),
    "axe-core@4.14.1": ("tests/browser/vendor/axe-core", ["axe.min.js"]),
}
# The source map of YASQE's bundle names these packages, but not their versions.
BUNDLED = [
    "@zazuko/yasgui-utils@4.6.2",
    "codemirror@5.65.21",
    "decode-uri-component@0.2.2",
    "dompurify@3.5.1",
    "events@3.3.0",
    "filter-obj@1.1.0",
    "lodash-es@4.18.1",
    "query-string@6.14.1",
    "split-on-first@1.1.0",
    "store@2.0.12",
    "strict-uri-encode@2.0.0",
]
Files = dict[str, bytes]


def unpacked(package: str) -> Files:
    with TemporaryDirectory() as scratch:
        packed = subprocess.run(["npm", "pack", "--json", package], cwd=scratch, check=True, capture_output=True)
        with tarfile.open(Path(scratch, json.loads(packed.stdout)[0]["filename"])) as archive:
            contents = ((member.name, archive.extractfile(member)) for member in archive)
            return {name.removeprefix("package/"): content.read() for name, content in contents if content}


def licence_names(files: Files) -> list[str]:
    return sorted(name for name in files if "/" not in name and "licen" in name.lower())


def licence_text(files: Files, mit_terms: str) -> str:
    """A package without a licence file names its licence and authors in its manifest."""
    if names := licence_names(files):
        return "\n\n".join(files[name].decode().replace("\r\n", "\n").strip() for name in names)
    manifest = json.loads(files["package.json"])
    if manifest["license"] != "MIT":
        raise SystemExit(f"{manifest['name']} has no licence file, and its licence is {manifest['license']}.")
    people = [manifest["author"], *manifest.get("contributors", [])]
    authors = ", ".join(person if isinstance(person, str) else person["name"] for person in people)
    return f"The package has no licence file. Its package.json names the MIT License and {authors}.\n\n{mit_terms}"


def bundle_licences(yasqe: Files) -> str:
    packages = {package.rpartition("@")[0]: unpacked(package) for package in BUNDLED}
    for source in json.loads(yasqe["build/yasqe.min.js.map"])["sources"]:
        if "node_modules/" in source and not any(f"node_modules/{name}/" in source for name in packages):
            raise SystemExit(f"YASQE's bundle holds {source}. Add its package to BUNDLED and to NOTICE.")
    mit = packages["codemirror"]["LICENSE"].decode()
    terms = mit[mit.index("Permission is hereby granted") :].strip()
    every = {YASQE: yasqe} | packages
    return "\n".join(f"===== {name} =====\n\n{licence_text(files, terms)}\n" for name, files in every.items())


if __name__ == "__main__":
    for package, (folder, wanted) in PACKAGES.items():
        files, target = unpacked(package), ROOT / folder
        target.mkdir(parents=True, exist_ok=True)
        for name in [*wanted, *licence_names(files)]:
            (target / Path(name).name).write_bytes(files[name])
        if package == YASQE:
            (target / "LICENSES.txt").write_text(bundle_licences(files), encoding="utf-8")
