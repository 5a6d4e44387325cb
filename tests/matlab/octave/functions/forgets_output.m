function [a, b] = forgets_output()
a = 1;
end
