"""Private. The command line."""

from pynmrlab.cli.process import supervised


def main(arguments: list[str] | None = None) -> int:
    """Do what the command line asks, and return the exit status."""

    def work() -> int:
        # Imported here, so that Ctrl-C during the start is as quiet as at any later time.
        from pynmrlab.cli.options import parse

        options = parse(arguments)
        from pynmrlab.cli.job import run

        return run(options)

    return supervised(work)
