"""A throwaway Galaxy on loopback that holds the pfpfm wrappers, with its online features off."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from processes import LOOPBACK, daemon, free_port

ROOT = Path(__file__).resolve().parent.parent
GALAXY_VENV = ROOT / "build/environments/galaxy"
PLANEMO = ROOT / "build/environments/planemo/bin/planemo"
TOOLS = Path("tools/pfpfm")
DATA_MANAGER = Path("data_managers/data_manager_pfpfm_index_builder")
ADMIN = "admin@example.org"

OFFLINE = {
    "conda_auto_init": False,
    "conda_auto_install": False,
    "involucro_auto_init": False,
    "enable_mulled_containers": False,
    "enable_tool_shed_check": False,
    "dependency_resolvers": [{"type": "galaxy_packages"}],
}


@dataclass(frozen=True)
class Galaxy:
    url: str
    key: str
    folder: Path

    @property
    def wrappers(self) -> Path:
        return self.folder / "wrappers"

    def api(self, path: str, body: Mapping[str, object] | None = None) -> Any:
        request = urllib.request.Request(
            f"{self.url}/api/{path}",
            data=None if body is None else json.dumps(body).encode(),
            headers={"x-api-key": self.key, "Content-Type": "application/json"},
        )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(request, timeout=120) as response:
            return json.load(response)

    def upload(self, history: str, path: Path, name: str, ext: str = "auto") -> dict[str, str]:
        """Return the finished dataset as a tool's input. The server must allow pasted paths."""
        element = {"src": "path", "path": str(path), "name": name, "ext": ext}
        target = {"destination": {"type": "hdas"}, "elements": [element]}
        [dataset] = self.api("tools/fetch", {"history_id": history, "targets": [target]})["outputs"]
        return {"src": "hda", "id": self.finished(dataset)["id"]}

    def run_tool(self, history: str, tool: str, inputs: Mapping[str, object]) -> Any:
        """Submit a job, and return its first output."""
        body = {"history_id": history, "tool_id": f"pfpfm_{tool}", "inputs": inputs}
        return self.api("tools", body)["outputs"][0]

    def finished(self, dataset: Mapping[str, str]) -> Any:
        deadline = time.monotonic() + 900
        while (details := self.api(f"datasets/{dataset['id']}"))["state"] != "ok":
            if details["state"] == "error" or time.monotonic() > deadline:
                raise SystemExit(f"{details['name']}: {details['state']}: {details['misc_info']}")
            time.sleep(1)
        return details

    def is_up(self) -> bool:
        try:
            return bool(self.api("version"))
        except OSError:
            return False

    def test(self, tool_or_workflow: Path) -> list[str]:
        """Run one file's tests through planemo and return the status of each."""
        report = self.folder / "reports" / tool_or_workflow.name
        report.mkdir(parents=True, exist_ok=True)
        results = report / "tool_test_output.json"
        results.unlink(missing_ok=True)
        finished = subprocess.run(
            [
                *(PLANEMO, "--directory", report, "test", "--engine", "external_galaxy"),
                *("--galaxy_url", self.url, "--no_shed_install"),
                *("--galaxy_user_key", self.key, "--galaxy_admin_key", self.key),
                tool_or_workflow,
            ],
            cwd=report,
            env=_environment(self.folder),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=1800,
        )
        tests = json.loads(results.read_text())["tests"] if results.exists() else []
        statuses = [test["data"]["status"] for test in tests]
        if finished.returncode or set(statuses) != {"success"}:
            print(finished.stdout[-6000:], f"See {report}", sep="\n")
            for test in tests:
                problems = test["data"].get("output_problems") or []
                print(test["id"], test["data"].get("execution_problem") or "", *problems, sep="\n")
            if "failure" not in statuses:
                statuses.append("error")
        print(f"{tool_or_workflow.name}: {' '.join(statuses)}", flush=True)
        return statuses


@contextmanager
def running_galaxy(
    folder: Path, settings: Mapping[str, object], has_pfpfm: bool = True
) -> Iterator[Galaxy]:
    """Start Galaxy in `folder`, which is emptied first and keeps the logs afterwards."""
    shutil.rmtree(folder, ignore_errors=True)
    address = f"{LOOPBACK}:{free_port()}"
    bootstrap = Galaxy(f"http://{address}", secrets.token_hex(), folder)
    # The data manager appends to a .loc file, so Galaxy gets a copy.
    shutil.copytree(ROOT / "galaxy_wrappers", bootstrap.wrappers)
    config = folder / "galaxy.yml"
    config.write_text(json.dumps({"galaxy": {**_settings(bootstrap), **settings}}, indent=2))
    # With `has_pfpfm`, jobs find its commands beside the Python that runs this script.
    commands = str(Path(sys.executable).parent)
    others = [each for each in os.get_exec_path() if each != commands]
    environment = {
        **_environment(folder),
        "PATH": os.pathsep.join([commands] * has_pfpfm + others),
        "VIRTUAL_ENV": str(GALAXY_VENV),
        "GALAXY_CONFIG_FILE": str(config),
    }
    web_command = [str(GALAXY_VENV / "bin/galaxy-web"), "-c", str(config), "-b", address]
    worker_command = [
        *(str(GALAXY_VENV / "bin/celery"), "--app", "galaxy.celery", "worker", "--loglevel=INFO"),
        *("--pool=threads", "--concurrency=2", "--queues=galaxy.internal,galaxy.external"),
        *("--without-gossip", "--without-mingle", "--without-heartbeat"),
    ]
    with daemon(web_command, folder / "galaxy.log", environment) as web:
        web.wait_until(bootstrap.is_up)
        worker_log = folder / "celery.log"
        with daemon(worker_command, worker_log, environment) as worker:
            account = {"email": ADMIN, "username": "admin", "password": secrets.token_hex()}
            user = bootstrap.api("users", account)
            key = bootstrap.api(f"users/{user['id']}/api_key", {})
            worker.wait_until(lambda: " ready." in worker_log.read_text())
            yield Galaxy(bootstrap.url, key, folder)


def _environment(folder: Path) -> dict[str, str]:
    environment = {
        **os.environ,
        # By default a missing test file is looked for on GitHub.
        "GALAXY_TEST_FILE_DIR": str(folder),
        "no_proxy": LOOPBACK,
        "PYTHONPATH": str(folder / "wrappers/datatypes"),
    }
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return environment


def _settings(galaxy: Galaxy) -> dict[str, object]:
    folder, tools = galaxy.folder, galaxy.wrappers / TOOLS
    data_manager = galaxy.wrappers / DATA_MANAGER
    tool_files = ["data_source/upload.xml", *sorted(tools.glob("pfpfm_*.xml"))]
    entries = "".join(f'<tool file="{path}"/>' for path in tool_files)
    (folder / "tool_conf.xml").write_text(f"<toolbox>{entries}</toolbox>")
    (folder / "tool_sheds_conf.xml").write_text("<tool_sheds/>")

    def sqlite(name: str) -> str:
        return f"sqlite:///{folder / name}.sqlite?isolation_level=IMMEDIATE&timeout=120"

    return {
        **OFFLINE,
        "data_dir": str(folder / "data"),
        "managed_config_dir": str(folder / "config"),
        "tool_data_path": str(folder / "tool-data"),
        "tool_config_file": str(folder / "tool_conf.xml"),
        "tool_sheds_config_file": str(folder / "tool_sheds_conf.xml"),
        "tool_test_data_directories": str(folder),
        "tool_data_table_config_path": [
            str(path / "tool_data_table_conf.xml.test") for path in (tools, data_manager)
        ],
        "data_manager_config_file": str(data_manager / "data_manager_conf.xml"),
        "admin_users": ADMIN,
        "allow_path_paste": True,
        "expose_dataset_path": True,
        "bootstrap_admin_api_key": galaxy.key,
        "id_secret": secrets.token_hex(16),
        "galaxy_infrastructure_url": galaxy.url,
        "database_connection": sqlite("galaxy"),
        "amqp_internal_connection": f"sqlalchemy+{sqlite('broker')}",
        # A worker that stays up spares each job the seconds it takes to import Galaxy.
        "enable_celery_tasks": True,
        "calculate_dataset_hash": "never",
        "enable_old_display_applications": False,
        "cleanup_job": "onsuccess",
    }
