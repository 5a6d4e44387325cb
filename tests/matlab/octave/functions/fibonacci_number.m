function f = fibonacci_number(n)
if n < 2
    f = n;
    return
end
f = fibonacci_number(n - 1) + fibonacci_number(n - 2);
end
