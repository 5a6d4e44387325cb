function n = next_ticket(restart)
persistent count
if isempty(count) || nargin > 0
    count = 0;
end
count = count + 1;
n = count;
end
