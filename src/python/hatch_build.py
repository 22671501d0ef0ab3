"""Puts the self-contained netdesign program for this machine's platform into the wheel."""

import os
import shlex
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.published = tempfile.TemporaryDirectory()
        project = Path(self.root).parent / "NetDesign.Cli"
        options = shlex.split(os.environ.get("NETDESIGN_PUBLISH_OPTIONS", ""))
        publish = ["dotnet", "publish", str(project), "--self-contained", "--output", self.published.name]
        subprocess.run([*publish, "--verbosity", "quiet", *options], check=True)

        # The wheel has no extension module, so it suits every Python 3 on the platform.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(tag=f"py3-none-{platform}", pure_python=False)
        build_data["force_include"][self.published.name] = "netdesign/program"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.published.cleanup()
