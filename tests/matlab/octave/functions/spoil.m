function x = spoil(x)
if isstruct(x)
    x(1).v(1) = -1;
elseif iscell(x)
    x{1}(1) = -1;
else
    x(1) = -1;
end
end
