"""The lines typed, from one session to the next."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from prompt_toolkit.history import FileHistory

from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.folders import state_folder

_MOST_BYTES = 400_000


class LastingHistory(FileHistory):
    """A file that cannot be read or written costs the history, and never the prompt."""

    def __init__(self) -> None:
        self.path = state_folder() / "history"
        self.failure: str | None = None
        self._has_warned = False
        super().__init__(str(self.path))

    def load_history_strings(self) -> Iterable[str]:
        with suppress(OSError, NmrlabError):
            _shorten(self.path)
        try:
            return super().load_history_strings()
        except OSError:
            return []

    def store_string(self, string: str) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self.path.exists():
                self.path.touch(0o600)
            super().store_string(string.encode(errors="replace").decode())
        except OSError as error:
            self.failure = error.strerror

    def warn_if_lost(self) -> None:
        """Say once, between prompts, that lines could not be stored."""
        if self.failure and not self._has_warned:
            self._has_warned = True
            warn(
                f"The history cannot be kept in {self.path}: {self.failure}. "
                "Set PYNMRLAB_HOME to a folder that you may write to."
            )


def _shorten(path: Path) -> None:
    """Keep the newer half of a long file, so that reading it never slows the start."""
    if path.stat().st_size > _MOST_BYTES:
        from pynmrlab.base.files import atomic_write

        newer = path.read_bytes()[-_MOST_BYTES // 2 :]
        with atomic_write(path, overwrite=True) as partial:
            partial.write_bytes(newer[newer.find(b"\n#") :])
