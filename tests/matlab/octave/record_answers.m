function record_answers(folder, count)
% Run case0.m, case1.m, ... in Octave, and write each one's variables as a line of JSON.
% A value is [class, size, elements] or, if complex, [class, size, real parts, imaginary parts].
  pkg load signal
  lines = cell(1, count);
  for number = 1:count
    own = fullfile(folder, sprintf('work%d', number));
    mkdir(own);
    cd(own);
    clear -global
    try
      lines{number} = fields_text(variables_of(fullfile(folder, sprintf('case%d.m', number - 1))));
    catch failure
      lines{number} = ['!' strrep(failure.message, "\n", ' ')];
    end
  end
  file = fopen(fullfile(folder, 'answers'), 'w');
  fprintf(file, '%s\n', lines{:});
  fclose(file);
end

function found__ = variables_of(script__)
  source(script__);
  names__ = setdiff(who(), {'script__', 'ans'});
  found__ = struct();
  for k__ = 1:numel(names__)
    found__.(names__{k__}) = eval(names__{k__});
  end
end

function text = fields_text(value)
  pair = @(name) sprintf('"%s":%s', name, value_text(value.(name)));
  text = ['{' strjoin(cellfun(pair, fieldnames(value)', 'UniformOutput', false), ',') '}'];
end

function text = value_text(value)
  if iscell(value)
    body = list_text(cellfun(@value_text, value, 'UniformOutput', false));
  elseif isstruct(value)
    names = cellfun(@(name) ['"' name '"'], fieldnames(value), 'UniformOutput', false);
    body = [list_text(arrayfun(@fields_text, value, 'UniformOutput', false)) ',' list_text(names)];
  elseif ~(isnumeric(value) || ischar(value) || islogical(value))
    body = '[]';
  elseif iscomplex(value)
    body = [numbers_text(real(value)) ',' numbers_text(imag(value))];
  else
    body = numbers_text(value);
  end
  text = sprintf('["%s",%s,%s]', class(value), numbers_text(size(value)), body);
end

function text = list_text(items)
  text = ['[' strjoin(items(:)', ',') ']'];
end

function text = numbers_text(value)
  text = '';
  if ~isempty(value)
    text = sprintf('%.15g,', double(full(value)));
  end
  text = ['[' regexprep(text(1:end-1), {'Inf', 'NA'}, {'Infinity', 'NaN'}) ']'];
end
