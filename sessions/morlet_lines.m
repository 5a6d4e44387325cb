% Measure four lines beside a solvent 100 times their size: the signal of Suvichakorn and Antoine.

t = (0:1023)' / 256;
fid = exp(t * [-8.5+32i, -1.5+60i, -0.5+90i, -1+120i, -2+150i]) * [100; 1; 1; 1; 1];

% The guesses are 1 rad/s off. Leave them out, and morlet finds all five lines.
r = morlet(fid, 256, [61 89 121 149] / (2*pi), 'file', 'morlet_lines.png');
for k = 1:4
    fprintf('%7.2f rad/s: amplitude %.4f, damping %.4f 1/s\n', ...
            2 * pi * r.freq(k), r.amplitude(k), r.damping(k));
end

r = morlet(exp(-t - t.^2 - 60i * t), 256, 'lineshape', 'voigt');
fprintf('A Voigt line: damping %.4f 1/s, gamma %.4f 1/s^2\n', r.damping, r.gamma);
