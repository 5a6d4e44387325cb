function [seen, name, own] = reaches_caller(x)
seen = evalin('caller', 'secret');
assignin('caller', 'planted', x);
name = inputname(1);
own = mfilename();
end
