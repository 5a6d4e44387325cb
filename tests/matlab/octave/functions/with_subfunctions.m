function [y, h] = with_subfunctions(x)
y = twice(x) + square(x);
h = @square;

function y = twice(x)
y = 2 * x;

function y = square(x)
y = x .^ 2;
