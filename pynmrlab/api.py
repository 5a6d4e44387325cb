"""`Session`: every command as a method."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pynmrlab.base.errors import suggestion
from pynmrlab.commands import registry
from pynmrlab.model.kinds import Text
from pynmrlab.session.handles import DataSets, NoSuchField, Struct
from pynmrlab.session.workspace import Workspace

if TYPE_CHECKING:
    from pynmrlab.scripting.runner import ScriptRunner


class Session:
    """Data sets, settings, variables and undo of their own. Every command is a method."""

    def __init__(self) -> None:
        self._workspace = Workspace()
        self._workspace.describe_other = lambda name: self._runner.describe(name)

    @property
    def NMRDAT(self) -> DataSets:
        """`NMRDAT(s, e)` is experiment `e` of set `s`, as a live handle."""
        return DataSets(self._workspace)

    @property
    def NMRPAR(self) -> Struct:
        """The session's settings."""
        return Struct(self._workspace, None)

    @cached_property
    def _runner(self) -> "ScriptRunner":
        from pynmrlab.scripting.runner import ScriptRunner

        return ScriptRunner(self._workspace)

    def eval(self, code: str) -> None:
        """Run code in the prompt's language. Its variables last from call to call."""
        self._runner.run(Text().check(code, "eval: code"))

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_"):
            raise AttributeError(name)
        command = registry.find(name)
        if command is None:
            raise NoSuchField(f"There is no command {name}.{suggestion(name, dir(self))}")
        workspace = self._workspace

        def method(*arguments: object, nargout: int | None = None, **keywords: object) -> Any:
            wanted = min(1, len(command.outputs)) if nargout is None else nargout
            results = command.call(workspace, arguments, keywords, nargout=wanted)
            return results if len(results) > 1 else results[0] if results else None

        method.__name__ = method.__qualname__ = name
        method.__doc__ = f"{command.usage}\n\n{command.doc}"
        return method

    def __dir__(self) -> list[str]:
        names = [name for name in registry.all_commands() if " " not in name]
        return [*names, "NMRDAT", "NMRPAR", "eval"]
