function varargout = spread(x)
for k = 1:max(nargout, 1)
    varargout{k} = x * k;
end
end
