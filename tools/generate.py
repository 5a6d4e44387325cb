"""Rewrite the files that come from the registry and the field descriptions."""

from pathlib import Path

from tools import reference, stub, surface

ROOT = Path(__file__).resolve().parents[1]


def generated_files() -> dict[Path, str]:
    """Each file with the text that it should have."""
    pages = {ROOT / "commands" / name: text for name, text in reference.command_pages().items()}
    return pages | {
        ROOT / "docs" / "parameters.md": reference.parameter_page(),
        ROOT / "pynmrlab" / "__init__.pyi": stub.text(),
    }


def main() -> None:
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8", newline="\n")
    # Lines are only ever added: what was promised once stays promised.
    promised = surface.promised() | surface.present()
    surface.FILE.write_text("\n".join(sorted(promised)) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
