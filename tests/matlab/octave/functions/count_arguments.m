function [given, wanted, third] = count_arguments(a, b, varargin)
% The numbers of inputs and outputs.
given = nargin;
wanted = nargout;
third = varargin;
