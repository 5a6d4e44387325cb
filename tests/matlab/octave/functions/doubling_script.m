% A script works in the caller's variables.
doubled = 2 * start;
if doubled > 0, return, end
doubled = 0;
