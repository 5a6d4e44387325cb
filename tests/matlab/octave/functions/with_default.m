function y = with_default(x, scale, ~)
narginchk(1, 3);
nargoutchk(0, 1);
if ~exist('scale', 'var') || isempty(scale)
    scale = 10;
end
y = x * scale;
end
