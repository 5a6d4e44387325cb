"""`browse verify`: an archive's checksums, and whether each spectrum follows from its history."""

from pathlib import Path
from typing import TYPE_CHECKING

from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.archive import recognised
from pynmrlab.commands.registry import command
from pynmrlab.model.plain import one_line
from pynmrlab.session.workspace import Workspace

if TYPE_CHECKING:
    from pynmrlab.formats.archive.layout import Summary
    from pynmrlab.formats.archive.reader import Archive


@command("browse", name="browse verify", usage="browse verify FILE")
def verify(workspace: Workspace, file: Path) -> None:
    """Check an archive's checksums, and that each MAT follows from its SER and its history.

    Each data set gets one line. A set that was edited by hand, or that has no history to replay,
    is reported as such. Damage, or a MAT that differs from the replay by more than rounding,
    is an error. Nothing is loaded into NMRDAT.

    Example:
        makeser demo hsqc; re demo; xfb; browse save study.h5;
        browse verify study.h5
    """
    from pynmrlab.formats.archive.reader import Damage, open_archive

    file, is_archive = recognised(file)
    if not is_archive:
        raise NmrlabError(
            f"{file} is a .mat file, which has no checksums. Load it with browse load, and make "
            "an archive of it with browse save."
        )
    with open_archive(file) as archive:
        try:
            contents = archive.contents()
            faults = [fault for s in contents.sets if (fault := _check(workspace, archive, s))]
            archive.settings(contents.settings)
        except Damage as damage:
            faults = [f"{damage}. {archive.way_out()}"]
    if faults:
        others = f" (and {len(faults) - 1} more above)" * (len(faults) > 1)
        raise NmrlabError(f"{file} fails the check{others}: {faults[0]}")
    if archive.is_sealed:
        workspace.say(f"{file} is whole, as {archive.program} saved it.")
    else:
        workspace.say(
            f"{file} has changed since it was saved, but only outside the data sets. "
            "Load it and save it again for a fresh copy."
        )


def _check(workspace: Workspace, archive: "Archive", summary: "Summary") -> str | None:
    """Print one data set's line, and return its fault if it has one."""
    from pynmrlab.formats.archive.reader import Damage
    from pynmrlab.processing.audit import audit

    subject = "NMRDAT({},{})".format(*summary.place)
    title = f"{subject} {one_line(summary.name)}".rstrip()
    try:
        dataset = archive.dataset(summary, with_axes=True)
    except Damage as damage:
        workspace.say(f"{title}: DAMAGED: {damage}.")
        return f"{damage}. {archive.way_out()}"
    verdict = audit(dataset)
    workspace.say(f"{title}: checksums hold; {verdict.text}.")
    if not verdict.is_fault:
        return None
    hint = f" It was saved by {archive.program}, whose processing may differ from this version's."
    return (
        f"in {subject}, {verdict.text}.{hint * archive.is_from_another_version} "
        "Load the archive, and process that set again."
    )
