"""`uicont` and `uiphase`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from pynmrlab.base import backends, display
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.commands import registry
from pynmrlab.commands.registry import command
from pynmrlab.model.kinds import Number, Vector, Whole
from pynmrlab.session.workspace import Workspace

_Size = Annotated[tuple[float, float], Vector({"width": Number(4, 120), "height": Number(3, 120)})]
_MOST_PIXELS = 2e8


@command("display")
def uicont(
    workspace: Workspace,
    file: Path | None = None,
    *,
    size: _Size | None = None,
    dpi: Annotated[int, Whole(30, 2400)] = display.PRINT_DPI,
) -> None:
    """Plot the current 1D, 2D or 3D spectrum, in a window or into a PNG, PDF or SVG file.

    A 1D is a line, an array of 1D spectra a stack, and a 2D has contours of both signs. A 3D
    shows the projection of its planes, or with edd plane N one of them. edd sets all else that
    is drawn: levels, colours, labels, the ranges xlim and ylim in ppm, and with edd overlay 1
    the other experiments of the set. The window lists its keys, and follows xfb and undo.

    With a file name no window opens; the file is replaced only if NMRPAR.OVERWRITE is 1. With
    no display, a PNG is written into the working folder. size is the picture's width and height
    in cm, by default 17 by 13 for contours and 17 by 10 for a line. dpi is a PNG's resolution.

    Example:
        makeser demo hsqc
        re demo
        xfb
        edd xlim [9.5 7] ttext 'Amide region'
        uicont hsqc.pdf size [8.5 8.5]
    """
    dataset = workspace.processed()
    if file is not None:
        display.picture_format(file)
    backends.load_matplotlib()
    has_window = file is None and backends.has_windows()
    from pynmrlab.views import figures, plot
    from pynmrlab.views.plot_window import PlotWindow
    from pynmrlab.views.scene import Scenes

    scenes = Scenes(workspace, workspace.current)
    scene = scenes.make(dataset.DISP)
    for remark in scene.remarks:
        warn(remark)
    inches = (size[0] / plot.CM_PER_INCH, size[1] / plot.CM_PER_INCH) if size else None
    if has_window:
        window = PlotWindow.find(workspace)
        if window is None:
            window = PlotWindow(workspace, partial(registry.run, workspace), scenes, scene)
            window.open()
        window.bring_forward(inches)
        return
    if inches and inches[0] * inches[1] * dpi**2 > _MOST_PIXELS:
        raise NmrlabError(f"At dpi {dpi}, this size has too many pixels. Lower dpi or size.")
    figure = plot.picture(scene, inches)
    figures.present(workspace, figure, dataset.NAME or "uicont", file, dpi=dpi)


@command("display")
def uiphase(workspace: Workspace, dim: int = 1) -> None:
    """Phase one dimension of the current spectrum by eye, in a window.

    Drag with the left button for the zero order, and with the right one for the first order
    about the pivot, which a click sets; or use the sliders or the arrow keys. In 2D and 3D,
    click on the map to pick the rows or columns that are phased together. Automatic previews
    the angles of apk. Apply runs phasend, which undo takes back. It opens on the range that
    uicont shows.

    The prompt stays live meanwhile, but a script waits for Apply or Cancel. Without a display,
    use apk or phasend.

    Example:
        makeser demo 1d
        re demo
        xfb
        try
            uiphase
        catch
            apk
        end
    """
    from pynmrlab.processing.phasing import check_phasable

    check_phasable(workspace.processed(), dim)
    if reason := backends.why_no_windows():
        raise NmrlabError(f"uiphase needs a window; without one, use apk or phasend. {reason}")
    from pynmrlab.views.phase_window import PhaseWindow

    earlier = PhaseWindow.find(workspace)
    window = PhaseWindow(workspace, partial(registry.run, workspace), dim)
    if earlier is not None:
        earlier.close()
    window.open()
    if not workspace.at_prompt and not display.python_is_interactive():
        with workspace.outside_transaction():
            try:
                display.run_events_until(lambda: not window.is_open)
            except KeyboardInterrupt:
                window.close()
                raise
