"""The keywords, with the form of the statement that each belongs to."""

_FORMS = {
    "if elseif else": "if test, ..., elseif test, ..., else, ..., end",
    "for parfor": "for k = values, ..., end: once for each column of values.",
    "while": "while test, ..., end",
    "switch case otherwise": "switch value, case 1, ..., case {'a', 'b'}, ..., otherwise, ..., end",
    "try catch": "try, ..., catch failure, ..., end: see failure.message and failure.identifier.",
    "break": "break: leave the loop.",
    "continue": "continue: go on with the loop's next round.",
    "return": "return: leave the function or the script.",
    "end": "end: closes a block. In an index, it is the last place: x(end).",
    "function": "function [a, b] = name(x, y): starts the file name.m, or a subfunction.",
    "global": "global name ...: share variables among all functions that declare them.",
    "persistent": "persistent name ...: keep a function's variables between its calls.",
    "classdef": "classdef is not supported. Use a struct.",
}
KEYWORDS = {keyword: form for keywords, form in _FORMS.items() for keyword in keywords.split()}
