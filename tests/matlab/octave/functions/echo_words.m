function echo_words(varargin)
assignin('caller', 'words', varargin);
end
