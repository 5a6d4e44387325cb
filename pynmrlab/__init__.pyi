# Generated from the source by: python3 dev.py docs
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from typing import Any, Generic, Literal, SupportsIndex, TypeVar, overload

from numpy.typing import ArrayLike, NDArray

from pynmrlab.base.errors import NmrlabError as NmrlabError
from pynmrlab.base.errors import NmrlabWarning as NmrlabWarning
from pynmrlab.commands.morlet import MorletLines as _MorletLinesResult
from pynmrlab.commands.prediction import Lines as _LinesResult
from pynmrlab.model.acqus import Acqus as _AcqusResult
from pynmrlab.model.history import Step as _StepResult
from pynmrlab.model.peaks import Peaks as _PeaksResult
from pynmrlab.model.record import RecordRow as _RecordRowResult
from pynmrlab.processing.titration import Titration as _TitrationResult

__version__: str
_Read = TypeVar("_Read")
_Given = TypeVar("_Given")

class _Field(Generic[_Read, _Given]):
    def __get__(self, struct: object, owner: object = ...) -> _Read: ...
    def __set__(self, struct: object, value: _Given) -> None: ...

class _Struct:
    def __getattr__(self, name: str) -> Any: ...
    def __setattr__(self, name: str, value: object) -> None: ...

class _Dimensions(Generic[_Read]):
    def __call__(self, dimension: SupportsIndex) -> _Read: ...
    def __iter__(self) -> Iterator[_Read]: ...
    def __len__(self) -> int: ...

class _DataSets:
    def __call__(self, s: SupportsIndex = ..., e: SupportsIndex = ...) -> _Dataset: ...
    @property
    def shape(self) -> tuple[int, int]: ...

class _Dataset(_Struct):
    NAME: _Field[str, str]
    """A short name."""
    COMMENT: _Field[str, str]
    """Any text; at first, the title."""
    SER: _Field[NDArray[Any], ArrayLike]
    """Complex FIDs in columns, in recorded order."""
    MAT: _Field[NDArray[Any], ArrayLike]
    """The spectrum, with point 1 at the highest ppm."""
    ACQUS: _Field[_Dimensions[_Acqus], object]
    """Acquisition parameters of each dimension."""
    PROC: _Field[_Dimensions[_Proc], object]
    """Processing parameters of each dimension."""
    DISP: _Field[_Disp, object]
    """Display parameters."""
    PEAK: _Field[_Peaks, object]
    """The peak list."""
    HISTORY: _Field[tuple[_StepResult, ...], object]
    """The steps that made MAT, with their parameters."""
    AXES: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """The acquired dimension along each axis of a 3D MAT."""
    SOURCE: _Field[_Source, object]
    """Where the raw data came from."""

class _Proc(_Struct):
    INC: _Field[int, int | str]
    """Quadrature of an indirect dimension; none is an array."""
    TDEFF: _Field[int, SupportsIndex]
    """Time points used; 0 is all (points)."""
    BC: _Field[int, SupportsIndex]
    """Subtract the mean of this many last points; 0 is off (points)."""
    SMO: _Field[int, int | str]
    """Solvent filter."""
    SMO_order: _Field[int, SupportsIndex]
    """Order of the polynomial that smo subtracts."""
    SOL: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """For sol: half-width, extrapolation length, 0 Gaussian or 1 sine (points)."""
    WW: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """For wavewat: ZF, M, filter type (1 Haar to 6 Vaidyanathan), filter parameter, mirror."""
    SVDSOL: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """For svdsol: low ppm, high ppm, components; 0 0 is a narrow band about the carrier (ppm)."""
    CADZOW: _Field[Any, SupportsIndex | int | str]
    """Keep this many of the largest components, or remove them if negative; 0 is off."""
    LPB: _Field[int, SupportsIndex]
    """First points to replace by backward prediction; 0 is off (points)."""
    LP: _Field[int, SupportsIndex]
    """Total points after forward prediction; 0 is off (points)."""
    LP_TYPE: _Field[str, int | str]
    """Method of linear prediction."""
    LP_POLES: _Field[int, SupportsIndex]
    """Prediction coefficients; 0 chooses them from the length."""
    LP_SIGNALS: _Field[int, SupportsIndex]
    """Singular values kept in the prediction; 0 is all."""
    WDWF: _Field[str, int | str]
    """Window function; qsine is the sine squared, csine cubed."""
    LB: _Field[float, float]
    """Line broadening of em; for gm, the width taken away (Hz)."""
    LB_FACTOR: _Field[float, float]
    """Factor on LB in em; 2 gives MetaboLab's window."""
    GB: _Field[float, float]
    """Top of the gm window, as a fraction of the FID."""
    SSB: _Field[float, float]
    """Start of the sine windows; 90 is a cosine, TopSpin's 2 (degrees)."""
    WDWSIZ: _Field[int, SupportsIndex]
    """Length of the window, which is zero beyond; 0 is all (points)."""
    GIBBS: _Field[int, int | str]
    """Multiply the first point by FCOR."""
    FCOR: _Field[float, float]
    """Factor on the first point: 0.5, or 1 for a half-dwell start."""
    ZF: _Field[int, SupportsIndex]
    """Points after zero filling; 1 to 8 are factors on the next power of two (points)."""
    PKNL: _Field[int, int | str]
    """Remove the digital filter's delay."""
    PHASE: _Field[int, int | str]
    """Apply PH0 and PH1, or take the magnitude or power."""
    PH0: _Field[float, float]
    """Zero-order phase, at the left edge of the full spectrum (degrees)."""
    PH1: _Field[float, float]
    """First-order phase across the full spectrum (degrees)."""
    AUTOPHASE: _Field[int, SupportsIndex]
    """Not 0: the next processing finds PH0 and PH1, and clears this."""
    REVERT: _Field[int, int | str]
    """Mirror the spectrum about the carrier."""
    STRIP: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """First and last point to keep; 0 0 is all (points)."""
    AUTOBSL: _Field[int, int | str]
    """Run absc along this dimension, with the options in ABS."""
    ABS: _Field[dict[str, Any], Mapping[str, object] | str]
    """Options of absc, as a struct."""
    DENOISE: _Field[Any, int | str | Mapping[str, object]]
    """Run denoise along this dimension: 0, 1 or its options."""
    REF: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """The axis of MAT: ppm, point, points, width in Hz, MHz at 0 ppm."""
    GRID: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """Kept by the program: where the points of REF lie in the full spectrum."""

class _Disp(_Struct):
    nlev: _Field[int, SupportsIndex]
    """Contour levels of each sign."""
    minlev: _Field[float, float]
    """Lowest level, as a fraction of the tallest point; 0 is by noise."""
    maxlev: _Field[float, float]
    """Highest level, as a fraction of the tallest point; 0 is the top."""
    posneg: _Field[int, int | str]
    """Signs of the contours drawn."""
    ax_typ: _Field[str, int | str]
    """Unit of the axes."""
    ColSch: _Field[str, int | str]
    """Colour scheme."""
    LW: _Field[float, float]
    """Line width (pt)."""
    SCALE: _Field[float, float]
    """Magnification of the intensities."""
    SHOWPEAKS: _Field[int, int | str]
    """Mark and label the peaks in PEAK."""
    ttext: _Field[str, str]
    """Title; empty gives the set's name."""
    xtext: _Field[str, str]
    """Label of the horizontal axis; empty gives the nucleus and unit."""
    ytext: _Field[str, str]
    """Label of the vertical axis; empty gives the nucleus and unit."""
    xlim: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """Range shown of dimension 1; 0 0 is all (ppm)."""
    ylim: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """Range shown of dimension 2, or rows of an array; 0 0 is all (ppm)."""
    zlim: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """Range shown or projected of dimension 3; 0 0 is all (ppm)."""
    plane: _Field[int, SupportsIndex]
    """Plane shown of a 3D, from 1; 0 projects the planes within zlim."""
    overlay: _Field[int, int | str]
    """Draw all experiments of the set, or all planes of a series."""

class _Acqus(_Struct):
    TD: _Field[int, SupportsIndex]
    """Real points, or recorded rows of an indirect dimension (points)."""
    SW_h: _Field[float, float]
    """Spectral width (Hz)."""
    SFO1: _Field[float, float]
    """Carrier frequency (MHz)."""
    SF: _Field[float, float]
    """Frequency of 0 ppm as read; REF holds the present referencing (MHz)."""
    NUC: _Field[str, str]
    """Nucleus, such as 1H or 15N."""
    DIM: _Field[int, SupportsIndex]
    """Number of dimensions of the experiment."""
    TE: _Field[float, float]
    """Sample temperature; 0 if unknown (K)."""
    DECIM: _Field[float, float]
    """Decimation of the digital filter."""
    DSPFVS: _Field[int, SupportsIndex]
    """Version of the digital filter."""
    GRPDLY: _Field[float, float]
    """Delay of the digital filter; -1 if unknown (points)."""
    BYTEORDER: _Field[int, int | str]
    """Byte order of the raw file."""
    AQorder: _Field[int, int | str]
    """In 3D: 0 if dimension 2 is incremented first, 1 if dimension 3 is."""
    vdlist: _Field[NDArray[Any], ArrayLike]
    """Variable delays, in ACQUS(1) (s)."""
    vplist: _Field[NDArray[Any], ArrayLike]
    """Variable pulse lengths, in ACQUS(1) (s)."""
    vclist: _Field[NDArray[Any], ArrayLike]
    """Variable counts, in ACQUS(1)."""
    nuslist: _Field[NDArray[Any], ArrayLike]
    """Sampled increments, from 0, as recorded; empty if uniform."""
    NusTD: _Field[int, SupportsIndex]
    """Rows of the full grid of non-uniform sampling (points)."""
    PROCS: _Field[dict[str, Any], Mapping[str, object] | str]
    """The vendor's stored processing parameters, as read."""

class _Peaks(_Struct):
    NUM: _Field[int, SupportsIndex]
    """Number of peaks."""
    X: _Field[NDArray[Any], ArrayLike]
    """Positions in dimension 1 (ppm)."""
    Y: _Field[NDArray[Any], ArrayLike]
    """Positions in dimension 2 (ppm)."""
    Z: _Field[NDArray[Any], ArrayLike]
    """Positions in dimension 3 (ppm)."""
    HEIGHT: _Field[NDArray[Any], ArrayLike]
    """Heights."""
    VOLUME: _Field[NDArray[Any], ArrayLike]
    """Sums over the points of each peak."""
    LABEL: _Field[tuple[str, ...], Sequence[str]]
    """Labels, as a cell array of texts."""

class _Parameters(_Struct):
    CURSET: _Field[NDArray[Any], ArrayLike | Sequence[float | str]]
    """The set and experiment on which commands act."""
    OVERWRITE: _Field[int, int | str]
    """Allow commands to replace a file."""
    USE_RAM: _Field[float, float]
    """Memory for data, beyond which it goes to disk; at first half of the machine's (MB)."""
    SAVERAM: _Field[int, int | str]
    """Keep the matrices of all sets but the current one on disk."""
    NLSWAPPATH: _Field[str, str]
    """Folder for swap files; empty is the system's temporary one."""
    WB_ON: _Field[int, int | str]
    """Show progress bars."""
    VERSION: _Field[str, str]
    """The program's version."""

class _Source(_Struct):
    path: _Field[str, str]
    """The folder or file that was read."""
    format: _Field[str, str]
    """Its format, such as bruker."""
    procno: _Field[int, SupportsIndex]
    """The stored parameters that filled PROC; 0 if there were none."""
    sha256: _Field[dict[str, Any], Mapping[str, object] | str]
    """The SHA-256 of each raw file, by its name as a field."""

class Session:
    """Data sets, settings, variables and undo of their own. Every command is a method."""
    @property
    def NMRDAT(self) -> _DataSets: ...
    @property
    def NMRPAR(self) -> _Parameters: ...
    def eval(self, code: str) -> None:
        """Run code in the prompt's language. Its variables last from call to call."""
    def absc(self, dims: ArrayLike | None = ..., *, method: int | str | None = ..., n: SupportsIndex | None = ..., tau: float | None = ..., terms: SupportsIndex | None = ..., order: SupportsIndex | None = ..., pieces: SupportsIndex | None = ..., stiffness: float | None = ...) -> None:
        """Flatten the baseline of the current spectrum, by default in every frequency dimension."""
    def apk(self, dim: ArrayLike = ...) -> None:
        """Find the phases and apply them, by default in every dimension that has a phase."""
    @overload
    def baseline2(self, x: ArrayLike, method: int | str = ..., *, n: SupportsIndex | None = ..., tau: float = ..., terms: SupportsIndex | None = ..., order: SupportsIndex | None = ..., pieces: SupportsIndex | None = ..., stiffness: float | None = ..., nargout: Literal[1] = 1) -> NDArray[Any]:
        """Flatten the baseline of each trace with a curve of your choice."""
    @overload
    def baseline2(self, x: ArrayLike, method: int | str = ..., *, n: SupportsIndex | None = ..., tau: float = ..., terms: SupportsIndex | None = ..., order: SupportsIndex | None = ..., pieces: SupportsIndex | None = ..., stiffness: float | None = ..., nargout: Literal[2]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Flatten the baseline of each trace with a curve of your choice."""
    @overload
    def baseline2(self, x: ArrayLike, method: int | str = ..., *, n: SupportsIndex | None = ..., tau: float = ..., terms: SupportsIndex | None = ..., order: SupportsIndex | None = ..., pieces: SupportsIndex | None = ..., stiffness: float | None = ..., nargout: int) -> Any:
        """Flatten the baseline of each trace with a curve of your choice."""
    def browse(self, *words: object, **options: object) -> None:
        """Browse all data sets, or act on them."""
    @overload
    def cadzow(self, fid: ArrayLike, signals: SupportsIndex, F: float = ..., *, nargout: Literal[1] = 1) -> NDArray[Any]:
        """Keep or remove the largest components of an FID, exactly as NMRLab does."""
    @overload
    def cadzow(self, fid: ArrayLike, signals: SupportsIndex, F: float = ..., *, nargout: Literal[2]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Keep or remove the largest components of an FID, exactly as NMRLab does."""
    @overload
    def cadzow(self, fid: ArrayLike, signals: SupportsIndex, F: float = ..., *, nargout: int) -> Any:
        """Keep or remove the largest components of an FID, exactly as NMRLab does."""
    @overload
    def cadzow2(self, x: ArrayLike, signals: SupportsIndex | int | str, F: float = ..., passes: SupportsIndex = ..., *, nargout: Literal[1] = 1) -> NDArray[Any]:
        """Remove noise, or the largest lines, from each trace by Cadzow's method."""
    @overload
    def cadzow2(self, x: ArrayLike, signals: SupportsIndex | int | str, F: float = ..., passes: SupportsIndex = ..., *, nargout: Literal[2]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Remove noise, or the largest lines, from each trace by Cadzow's method."""
    @overload
    def cadzow2(self, x: ArrayLike, signals: SupportsIndex | int | str, F: float = ..., passes: SupportsIndex = ..., *, nargout: int) -> Any:
        """Remove noise, or the largest lines, from each trace by Cadzow's method."""
    def calib(self, old_ppm: float | int | str, new_ppm: float | None = ..., dim: SupportsIndex | None = ...) -> None:
        """Reference the ppm axes: by hand, on water, or on DSS or TSP."""
    def chi2_flatt(self, x: ArrayLike, n: SupportsIndex, *, nargout: int = 1) -> NDArray[Any]:
        """FLATT's chi-squared vector, which is low on the baseline and high on lines."""
    def cshl(self, x: ArrayLike, n: SupportsIndex = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Shift each trace n points towards its start; those that fall off come back at its end."""
    def cshr(self, x: ArrayLike, n: SupportsIndex = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Shift each trace n points towards its end; those that fall off come back at its start."""
    def denoise(self, dims: ArrayLike | None = ..., *, qmf_type: int | str | None = ..., par: SupportsIndex | None = ..., thr_type: int | str | None = ..., L: SupportsIndex | None = ..., normalize: int | str | None = ..., WT_type: int | str | None = ..., thr: int | str | float | None = ..., weight: float | None = ..., shifts: SupportsIndex | None = ...) -> None:
        """Remove noise from the current spectrum by wavelet shrinkage, and report the noise."""
    def dft(self, x: ArrayLike, delay: float = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Fourier transform FIDs that lag behind a digital filter by delay points."""
    def edd(self, **pairs: object) -> None:
        """Set or show the display parameters of the current set."""
    def edp(self, dim: SupportsIndex | None = ..., **pairs: object) -> None:
        """Set or show the processing parameters of the current set."""
    def fft(self, x: ArrayLike, n: SupportsIndex | None = ..., dim: SupportsIndex | None = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Fourier transform each column, or along dim, after padding or cutting to n points."""
    @overload
    def find_var(self, name: str, *, nargout: Literal[1] = 1) -> Any:
        """Look up a vendor parameter of the current set."""
    @overload
    def find_var(self, name: str, *, nargout: Literal[2]) -> tuple[Any, Any]:
        """Look up a vendor parameter of the current set."""
    @overload
    def find_var(self, name: str, *, nargout: int) -> Any:
        """Look up a vendor parameter of the current set."""
    @overload
    def flatten2(self, x: ArrayLike, n: SupportsIndex | None = ..., tau: float = ..., terms: SupportsIndex | None = ..., *, span: float = ..., nargout: Literal[1] = 1) -> NDArray[Any]:
        """Flatten the baseline of each trace by FLATT. Peaks may have either sign."""
    @overload
    def flatten2(self, x: ArrayLike, n: SupportsIndex | None = ..., tau: float = ..., terms: SupportsIndex | None = ..., *, span: float = ..., nargout: Literal[2]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Flatten the baseline of each trace by FLATT. Peaks may have either sign."""
    @overload
    def flatten2(self, x: ArrayLike, n: SupportsIndex | None = ..., tau: float = ..., terms: SupportsIndex | None = ..., *, span: float = ..., nargout: int) -> Any:
        """Flatten the baseline of each trace by FLATT. Peaks may have either sign."""
    def help(self, name: str = ..., action: str = ...) -> None:
        """List the commands; or explain a command, a parameter, a function or a file of yours."""
    def hft(self, x: ArrayLike, *, nargout: int = 1) -> NDArray[Any]:
        """Rebuild a complex spectrum from its real part, by a Hilbert transform."""
    def ifft(self, x: ArrayLike, n: SupportsIndex | None = ..., dim: SupportsIndex | None = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Invert fft, as MATLAB's ifft does."""
    def ift(self, x: ArrayLike, n: SupportsIndex | None = ..., dim: SupportsIndex | None = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Invert fft. This is NMRLab's name for ifft."""
    def lpfit(self, fid: ArrayLike, sw: float, poles: SupportsIndex, signals: SupportsIndex | None = ..., *, mode: int | str = ..., t0: float = ..., nargout: int = 1) -> _LinesResult:
        """Find the frequency, T2, amplitude and phase of each line by linear prediction."""
    def lpsvd2(self, x: ArrayLike, start: SupportsIndex, stop: SupportsIndex, poles: SupportsIndex, signals: SupportsIndex | None = ..., n: SupportsIndex | None = ..., *, mode: int | str = ..., t0: float = ..., nargout: int = 1) -> NDArray[Any]:
        """Extend each trace by forward-backward linear prediction (Zhu and Bax)."""
    def lpx2(self, x: ArrayLike, method: int | str, order: SupportsIndex, poles: SupportsIndex | None = ..., iterations: SupportsIndex | None = ..., *, n: SupportsIndex | None = ..., nargout: int = 1) -> NDArray[Any]:
        """Extend each trace by LPC, Prony's method or Steiglitz-McBride iteration."""
    def makeser(self, folder: str | PathLike[str], kind: int | str = ...) -> None:
        """Write a synthetic Bruker experiment, with stored parameters that give an upright spectrum."""
    @overload
    def makespc(self, freqs: ArrayLike, sw: float, n: SupportsIndex, T2: ArrayLike | None = ..., noise: float = ..., *, amplitudes: ArrayLike | None = ..., phases: ArrayLike | None = ..., lineshape: int | str = ..., seed: SupportsIndex | None = ..., nargout: Literal[1] = 1) -> NDArray[Any]:
        """Make a column FID of n points, the sum of exp(2*pi*i*f*t - t/T2), and its spectrum."""
    @overload
    def makespc(self, freqs: ArrayLike, sw: float, n: SupportsIndex, T2: ArrayLike | None = ..., noise: float = ..., *, amplitudes: ArrayLike | None = ..., phases: ArrayLike | None = ..., lineshape: int | str = ..., seed: SupportsIndex | None = ..., nargout: Literal[2]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Make a column FID of n points, the sum of exp(2*pi*i*f*t - t/T2), and its spectrum."""
    @overload
    def makespc(self, freqs: ArrayLike, sw: float, n: SupportsIndex, T2: ArrayLike | None = ..., noise: float = ..., *, amplitudes: ArrayLike | None = ..., phases: ArrayLike | None = ..., lineshape: int | str = ..., seed: SupportsIndex | None = ..., nargout: int) -> Any:
        """Make a column FID of n points, the sum of exp(2*pi*i*f*t - t/T2), and its spectrum."""
    def morlet(self, fid: ArrayLike, sw: float, freqs: ArrayLike | None = ..., *, lineshape: int | str = ..., delay: float = ..., file: str | PathLike[str] | None = ..., nargout: int = 1) -> _MorletLinesResult:
        """Measure the lines of a FID along the ridges of its Morlet wavelet transform."""
    def mra(self, fid: ArrayLike, qmf_type: int | str = ..., par: SupportsIndex | None = ..., L: SupportsIndex = ..., *, mirror: int = ..., file: str | PathLike[str] | None = ..., nargout: int = 1) -> NDArray[Any]:
        """Split a FID or a spectrum into its wavelet levels: Mallat's multiresolution analysis."""
    def nmrlab(self) -> None:
        """Set up NMRDAT and NMRPAR. They always exist here, so this leaves them as they are."""
    def nsignals(self, x: ArrayLike, *, file: str | PathLike[str] | None = ..., nargout: int = 1) -> Any:
        """Count the lines in an FID from the singular values that stand above its noise."""
    def phase(self, x: ArrayLike, ph0: float, ph1: float = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Multiply point k = 0..N-1 of each spectrum by exp(-i(ph0 + ph1*k/N)), in degrees."""
    def phasend(self, dim: SupportsIndex, ph0: float, ph1: float = ...) -> None:
        """Add angles to a dimension's PH0 and PH1, and rephase the spectrum."""
    def points2ppm(self, points: ArrayLike, ref: ArrayLike | Sequence[float | str], *, nargout: int = 1) -> NDArray[Any]:
        """Convert points of a spectrum, counted from 1, to ppm."""
    def pp(self, threshold: float = ..., *, nargout: int = 1) -> _PeaksResult:
        """Pick the peaks of both signs in the current spectrum into PEAK."""
    def ppm2points(self, ppm: ArrayLike, ref: ArrayLike | Sequence[float | str], *, nargout: int = 1) -> NDArray[Any]:
        """Convert ppm to the nearest points of a spectrum, counted from 1."""
    def re(self, path: str | PathLike[str], first: ArrayLike = ..., second: ArrayLike = ..., third: ArrayLike = ..., /, *, expno: SupportsIndex | None = ..., s: SupportsIndex | None = ..., e: SupportsIndex | None = ..., procno: SupportsIndex | None = ...) -> None:
        """Read an experiment into NMRDAT, and make it current."""
    def readacqus(self, path: str | PathLike[str], *, nargout: int = 1) -> _RecordRowResult[_AcqusResult]:
        """Return an experiment's acquisition parameters, as re would put them in ACQUS."""
    def readser(self, path: str | PathLike[str], *, nargout: int = 1) -> NDArray[Any]:
        """Return an experiment's FIDs in columns, as re would put them in SER."""
    def redo(self) -> None:
        """Bring back what undo took."""
    def relist(self, path: str | PathLike[str], expnos: ArrayLike = ..., *, set: SupportsIndex | None = ..., procno: SupportsIndex | None = ...) -> None:
        """Read a series of experiments, in numeric order, into one set. The first becomes current."""
    def rev(self, x: ArrayLike, *, nargout: int = 1) -> NDArray[Any]:
        """Reverse each trace."""
    def revm(self, x: ArrayLike, dim: SupportsIndex = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Reverse a matrix along one of its dimensions: 1 reverses each column, 2 each row."""
    def revm2(self, x: ArrayLike, *, nargout: int = 1) -> NDArray[Any]:
        """Reverse both the columns and the rows of a matrix."""
    def rft(self, x: ArrayLike, *, nargout: int = 1) -> NDArray[Any]:
        """Fourier transform real (TPPI) signals: 2N points give a complex spectrum of N."""
    def sartitr(self, s: SupportsIndex | None = ..., *, ligand: ArrayLike = ..., protein: ArrayLike = ..., alpha: float | None = ..., reach: float = ..., cutoff: float = ..., file: str | PathLike[str] | None = ..., plot: int = ..., nargout: int = 1) -> _TitrationResult:
        """Follow the first spectrum's peaks through a set of 2D spectra, and fit a Kd."""
    def shl(self, x: ArrayLike, n: SupportsIndex = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Shift each trace n points towards its start, and fill its end with zeros."""
    def shr(self, x: ArrayLike, n: SupportsIndex = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Shift each trace n points towards its end, and fill its start with zeros."""
    def smo(self, x: ArrayLike, order: SupportsIndex = ..., *, delay: float = ..., nargout: int = 1) -> NDArray[Any]:
        """Remove a solvent line on the carrier by subtracting a polynomial from each FID."""
    def snd(self) -> None:
        """List the data sets, with their sizes and the memory they take. * marks the current one."""
    def sol(self, x: ArrayLike, half_width: SupportsIndex = ..., extrapolate: SupportsIndex = ..., type: int | str = ..., *, delay: float = ..., nargout: int = 1) -> NDArray[Any]:
        """Remove a solvent line on the carrier by subtracting each FID's running mean."""
    def strip(self, x: object, first: object = ..., last: object = ..., *, nargout: int = 1) -> Any:
        """Keep points first to last of each trace, counted from 1."""
    @overload
    def svdhaar(self, fid: ArrayLike, remove: SupportsIndex = ..., m: SupportsIndex = ..., shifts: SupportsIndex = ..., *, thr: int | str | float = ..., weight: float = ..., thr_type: int | str = ..., L: SupportsIndex | None = ..., delay: float = ..., nargout: Literal[1] = 1) -> NDArray[Any]:
        """Remove a large solvent line by SVD, then the noise by shift-averaged Haar shrinkage."""
    @overload
    def svdhaar(self, fid: ArrayLike, remove: SupportsIndex = ..., m: SupportsIndex = ..., shifts: SupportsIndex = ..., *, thr: int | str | float = ..., weight: float = ..., thr_type: int | str = ..., L: SupportsIndex | None = ..., delay: float = ..., nargout: Literal[2]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Remove a large solvent line by SVD, then the noise by shift-averaged Haar shrinkage."""
    @overload
    def svdhaar(self, fid: ArrayLike, remove: SupportsIndex = ..., m: SupportsIndex = ..., shifts: SupportsIndex = ..., *, thr: int | str | float = ..., weight: float = ..., thr_type: int | str = ..., L: SupportsIndex | None = ..., delay: float = ..., nargout: int) -> Any:
        """Remove a large solvent line by SVD, then the noise by shift-averaged Haar shrinkage."""
    def svdsol(self, x: ArrayLike, sw: float, band: ArrayLike | None = ..., components: SupportsIndex | None = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Remove the solvent from each FID: fit its lines by SVD, and subtract those within a band."""
    def tf(self, s: SupportsIndex | None = ..., e: SupportsIndex | None = ...) -> None:
        """Process a 3D set: SER becomes MAT, as PROC says."""
    def transm(self, x: ArrayLike, *, nargout: int = 1) -> NDArray[Any]:
        """Transpose and conjugate a matrix, as ctranspose does."""
    def uicont(self, file: str | PathLike[str] | None = ..., *, size: ArrayLike | Sequence[float | str] | None = ..., dpi: SupportsIndex = ...) -> None:
        """Plot the current 1D, 2D or 3D spectrum, in a window or into a PNG, PDF or SVG file."""
    def uiphase(self, dim: SupportsIndex = ...) -> None:
        """Phase one dimension of the current spectrum by eye, in a window."""
    def undo(self) -> None:
        """Take back the last command or assignment that changed NMRDAT."""
    def waveshrink(self, x: ArrayLike, *, qmf_type: int | str = ..., par: SupportsIndex | None = ..., thr_type: int | str = ..., L: SupportsIndex | None = ..., normalize: int | str = ..., WT_type: int | str = ..., thr: int | str | float = ..., weight: float = ..., shifts: SupportsIndex | None = ..., dims: ArrayLike = ..., nargout: int = 1) -> NDArray[Any]:
        """Remove noise from each trace by wavelet shrinkage, with WaveLab's conventions."""
    def wavewat(self, x: ArrayLike, ZF: SupportsIndex = ..., M: SupportsIndex = ..., type: int | str = ..., par: SupportsIndex | None = ..., mirror: int = ..., delay: float = ..., *, nargout: int = 1) -> NDArray[Any]:
        """Remove the solvent line at the carrier from each FID, by WAVEWAT."""
    def wdwf2(self, x: ArrayLike, name: int | str, first: float | None = ..., second: float | None = ..., third: float | None = ..., /, *, LB: float | None = ..., GB: float | None = ..., SSB: float | None = ..., sw: float | None = ..., WDWSIZ: SupportsIndex = ..., delay: float = ..., nargout: int = 1) -> NDArray[Any]:
        """Multiply each FID by a window function, as WDWF in PROC does."""
    def xfall(self, s: SupportsIndex | None = ..., *, own: int = ...) -> None:
        """Process every experiment of a set with the PROC of the current one."""
    def xfb(self, s: SupportsIndex | None = ..., e: SupportsIndex | None = ...) -> None:
        """Process a 1D or 2D set: SER becomes MAT, as PROC says."""
    def xyztranspose(self, order: ArrayLike | Sequence[float | str]) -> None:
        """Permute the axes of a 3D MAT, as permute(MAT, order) would."""

_default: Session
NMRDAT = _default.NMRDAT
NMRPAR = _default.NMRPAR
eval = _default.eval
absc = _default.absc
apk = _default.apk
baseline2 = _default.baseline2
browse = _default.browse
cadzow = _default.cadzow
cadzow2 = _default.cadzow2
calib = _default.calib
chi2_flatt = _default.chi2_flatt
cshl = _default.cshl
cshr = _default.cshr
denoise = _default.denoise
dft = _default.dft
edd = _default.edd
edp = _default.edp
fft = _default.fft
find_var = _default.find_var
flatten2 = _default.flatten2
help = _default.help
hft = _default.hft
ifft = _default.ifft
ift = _default.ift
lpfit = _default.lpfit
lpsvd2 = _default.lpsvd2
lpx2 = _default.lpx2
makeser = _default.makeser
makespc = _default.makespc
morlet = _default.morlet
mra = _default.mra
nmrlab = _default.nmrlab
nsignals = _default.nsignals
phase = _default.phase
phasend = _default.phasend
points2ppm = _default.points2ppm
pp = _default.pp
ppm2points = _default.ppm2points
re = _default.re
readacqus = _default.readacqus
readser = _default.readser
redo = _default.redo
relist = _default.relist
rev = _default.rev
revm = _default.revm
revm2 = _default.revm2
rft = _default.rft
sartitr = _default.sartitr
shl = _default.shl
shr = _default.shr
smo = _default.smo
snd = _default.snd
sol = _default.sol
strip = _default.strip
svdhaar = _default.svdhaar
svdsol = _default.svdsol
tf = _default.tf
transm = _default.transm
uicont = _default.uicont
uiphase = _default.uiphase
undo = _default.undo
waveshrink = _default.waveshrink
wavewat = _default.wavewat
wdwf2 = _default.wdwf2
xfall = _default.xfall
xfb = _default.xfb
xyztranspose = _default.xyztranspose
__all__ = [
    "NMRDAT",
    "NMRPAR",
    "NmrlabError",
    "NmrlabWarning",
    "Session",
    "absc",
    "apk",
    "baseline2",
    "browse",
    "cadzow",
    "cadzow2",
    "calib",
    "chi2_flatt",
    "cshl",
    "cshr",
    "denoise",
    "dft",
    "edd",
    "edp",
    "fft",
    "find_var",
    "flatten2",
    "hft",
    "ifft",
    "ift",
    "lpfit",
    "lpsvd2",
    "lpx2",
    "makeser",
    "makespc",
    "morlet",
    "mra",
    "nmrlab",
    "nsignals",
    "phase",
    "phasend",
    "points2ppm",
    "pp",
    "ppm2points",
    "readacqus",
    "readser",
    "redo",
    "relist",
    "rev",
    "revm",
    "revm2",
    "rft",
    "sartitr",
    "shl",
    "shr",
    "smo",
    "snd",
    "sol",
    "strip",
    "svdhaar",
    "svdsol",
    "tf",
    "transm",
    "uicont",
    "uiphase",
    "undo",
    "waveshrink",
    "wavewat",
    "wdwf2",
    "xfall",
    "xfb",
    "xyztranspose",
]
