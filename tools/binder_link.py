"""Print the Binder link of this repository, from its git remote."""

import argparse
import re
import subprocess
from urllib.parse import quote, urlsplit

FIRST_LESSON = "lab/tree/notebooks/00_start_here.ipynb"


def binder_link(remote: str, ref: str = "HEAD") -> str:
    """The link for a remote given as a URL or as git@host:path. Credentials are left out."""
    short = re.fullmatch(r"[\w.-]+@([\w.-]+):(.+)", remote)
    parts = urlsplit(f"ssh://{short[1]}/{short[2]}" if short else remote)
    path = parts.path.strip("/").removesuffix(".git")
    if not (parts.hostname and path):
        raise ValueError(
            "The remote is not on a server, so Binder cannot fetch it. Push the repository to a "
            "public host, and make that the remote."
        )
    port = f":{parts.port}" if parts.port and parts.scheme.startswith("http") else ""
    source = {
        "github.com": f"gh/{path}",
        "gitlab.com": f"gl/{quote(path, safe='')}",
    }.get(parts.hostname, "git/" + quote(f"https://{parts.hostname}{port}/{path}.git", safe=""))
    lesson = quote(FIRST_LESSON, safe="")
    return f"https://mybinder.org/v2/{source}/{quote(ref, safe='')}?urlpath={lesson}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--remote", default="origin")
    parser.add_argument("--ref", default="HEAD", help="a branch, tag or commit")
    options = parser.parse_args()
    command = ["git", "remote", "get-url", "--", options.remote]
    found = subprocess.run(command, capture_output=True, text=True)
    if found.returncode:
        raise SystemExit(
            f"There is no remote {options.remote!r}. Add one: git remote add {options.remote} URL"
        )
    try:
        print(binder_link(found.stdout.strip(), options.ref))
    except ValueError as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
