"""Find Chromium: in the variable CHROMIUM, or on the PATH."""

import os
import shutil

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")


def find_chromium() -> str:
    """The path of the browser's program."""
    for name in filter(None, (os.environ.get("CHROMIUM"), *NAMES)):
        if found := shutil.which(name):
            return found
    raise FileNotFoundError("Chromium was not found. Install it, or set CHROMIUM to its path.")


if __name__ == "__main__":
    print(find_chromium())
