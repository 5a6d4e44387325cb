"""TopSpin's words, which users type from habit, and what does the same here."""

COMMANDS = {
    "ft fp ef efp gf gfp em gm pk trf xf1 xf2": "xfb, with the window and phases of edp",
    "ftnd tf1 tf2 tf3": "tf",
    "apk0 apk1 apks apk2d apbk": "apk",
    "abs1 abs2 absn absd absf": "absc",
    "sref cal": "calib",
    "ased eda": "NMRDAT(1,1).ACQUS(1), or find_var",
    "rep": "re FOLDER procno N",
    "wrpa wrp": "browse copy, or browse save",
    "ppf pps": "pp",
}
PARAMETERS = {
    "si": "ZF",
    "wdw": "WDWF",
    "phc0": "PH0, with the opposite sign",
    "phc1": "PH1, with the opposite sign",
    "ph_mod": "PHASE",
    "bc_mod bcfw": "BC or SMO",
    "me_mod lpbin": "LP, the points after prediction",
    "ncoef": "LP_POLES",
    "stsr stsi": "STRIP, the first and last point",
    "mc2 fnmode": "INC",
    "reverse": "REVERT",
    "sr": "REF, which calib sets",
}


def _counterpart(name: str, table: dict[str, str]) -> str | None:
    return next((ours for theirs, ours in table.items() if name.lower() in theirs.split()), None)


def parameter_hint(name: str) -> str:
    """A sentence, with a leading space, on one of TopSpin's parameters; or nothing."""
    ours = _counterpart(name, PARAMETERS)
    return f" TopSpin's {name} is here {ours}." if ours else ""


def command_hint(name: str) -> str:
    """The same for a word typed as a command, as TopSpin's parameters are too."""
    if ours := _counterpart(name, COMMANDS):
        return f" For TopSpin's {name}, use {ours}."
    if name.lower() in ("lb", "gb", "ssb", "tdeff"):
        return f" To set the parameter, type: edp 1 {name.upper()} VALUE"
    hint = parameter_hint(name)
    return hint and f"{hint} See edp."
