"""``nx.config.backends.copine``."""

from typing import Any

from networkx.utils.configs import Config

from nx_copine._support.checks import check_n_jobs


class CopineConfig(Config):
    """Settings of nx-copine.

    Parameters
    ----------
    n_jobs : int
        Threads for a search that names none. -1 is every core that the process may use.
    """

    n_jobs: int = -1

    def _on_setattr(self, key: str, value: Any) -> Any:
        return check_n_jobs(value)

    def _check_config(self, key: str, value: Any) -> None:  # the same hook in networkx 3.4
        check_n_jobs(value)
