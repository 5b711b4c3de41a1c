"""Adds the compiled SHACL engine to the dependencies when gnd2rdf is built on Linux with glibc.

The engine has no wheel for musl, as on Alpine, and no environment marker tells the two apart.
"""

import platform
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class EngineOnGlibc(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if platform.libc_ver()[0] == "glibc":
            (engine,) = self.metadata.core.optional_dependencies["fast"]
            build_data["dependencies"].append(
                f"{engine}; sys_platform == 'linux' and platform_machine == 'x86_64'"
            )
