"""Well-known functions of MATLAB that are not here, and what a script can use in their place."""

_WAYS_OUT = {
    "table readtable writetable array2table cell2table struct2table categorical": (
        "Use a struct, readmatrix, textscan or fprintf."
    ),
    "xlsread xlswrite readcell writecell": "Use a .csv file, with readmatrix or writematrix.",
    "sparse speye spdiags spalloc spones": "Use full matrices; for a baseline, baseline2.",
    "fit fittype fitoptions cftool fitlm fitnlm fminunc fmincon fsolve": (
        "Use lsqcurvefit, nlinfit, polyfit, regress, fminsearch or fzero."
    ),
    "ode45 ode23 ode15s": "For linear kinetics, use expm.",
    "quad quadl dblquad integral2": "Use integral or trapz.",
    "datetime duration": "Use datestr, datenum or clock.",
    "uigetfile uigetdir uiputfile inputdlg questdlg listdlg menu msgbox errordlg uicontrol": (
        "Use input or disp."
    ),
    "system unix dos": "Run other programs from the shell.",
    "keyboard dbstop dbclear": "Run the script with pynmrlab -i, and look at its variables.",
    "savefig hgsave openfig": "Use print or saveas, to PDF or SVG.",
    "tiledlayout nexttile yyaxis plotyy": "Use subplot or axes.",
    "annotation gtext refline lsline": "Use text and line.",
    "smoothdata": "Use movmean or sgolayfilt.",
    "lpc prony stmcb": "To extend a FID, use lpx2.",
}


def way_out(name: str) -> str | None:
    return next((advice for names, advice in _WAYS_OUT.items() if name in names.split()), None)
