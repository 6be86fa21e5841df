"""Have Galaxy install pfpfm from the channel of `make test-recipe` (`make test-galaxy-conda`)."""

import sys

from check_galaxy import LOCAL_JOBS
from check_recipe import CHANNEL, CONDA, FOLDER
from galaxy_server import TOOLS, running_galaxy
from processes import unwind_on_sigterm

RESOLVER = {
    "type": "conda",
    "prefix": str(CONDA),
    "exec": str(CONDA / "bin/conda"),
    "ensure_channels": f"{CHANNEL.as_uri()},conda-forge",
    "auto_init": False,
    "auto_install": True,
}


def main() -> int:
    unwind_on_sigterm()
    settings = LOCAL_JOBS | {"dependency_resolvers": [RESOLVER]}
    with running_galaxy(FOLDER / "galaxy", settings, has_pfpfm=False) as galaxy:
        statuses = galaxy.test(galaxy.wrappers / TOOLS / "pfpfm_map.xml")
    return int(set(statuses) != {"success"})


if __name__ == "__main__":
    sys.exit(main())
