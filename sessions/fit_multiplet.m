% Take overlapping lines apart: fit Lorentzians to a doublet with a singlet on its flank.

sw = 1000;
n = 4096;
% The doublet has J = 7 Hz, and every line is 2 Hz wide.
fid = makespc([96.5 103.5 106], sw, n, 1 / (2 * pi), 0.03, 'amplitudes', [1 1 0.6], 'seed', 4);
fid(1) = fid(1) / 2;
spc = real(fftshift(fft(fid, 2 * n)));
hz = (-n:n-1)' * sw / (2 * n);

inside = find(hz > 85 & hz < 118);
x = hz(inside);
y = spc(inside);

% Lines are the deep minima of the smoothed second derivative.
bend = -diff(sgolayfilt(y, 3, 15), 2);
bend = sgolayfilt([0; bend; 0], 3, 11);
tops = find(bend(2:end-1) > bend(1:end-2) & bend(2:end-1) >= bend(3:end)) + 1;
tops(bend(tops) < 0.25 * max(bend)) = [];

% Search the positions and the width. The areas are linear, so they follow exactly.
start = [x(tops)' 3];
options = optimset('TolX', 1e-5, 'MaxFunEvals', 3000, 'MaxIter', 3000);
p = fminsearch(@(p) misfit(p, x, y), start, options);
[~, areas, shapes] = misfit(p, x, y);
centres = p(1:end-1);

for k = 1:numel(centres)
    fprintf('Line %d: %7.2f Hz, relative area %.2f\n', k, centres(k), areas(k) / areas(1));
end
fprintf('J = %.2f Hz, width %.2f Hz\n', diff(centres(1:2)), abs(p(end)));

figure;
plot(x, y, '.', 'Color', [0.6 0.6 0.6]);
hold on
plot(x, shapes * areas, 'r', 'LineWidth', 1.2);
plot(x, y - shapes * areas - 0.1 * max(y), 'k');
plot(x, shapes * diag(areas), 'b--');
hold off
xlim([x(1) x(end)]);
xlabel('Frequency (Hz)');
legend('Spectrum', 'Fit', 'Residual', 'Lines', 'Location', 'NorthWest');
title(['{\itJ} = ' num2str(diff(centres(1:2)), '%.2f') ' Hz']);
saveas(gcf, 'fit_multiplet', 'png');

function [distance, areas, shapes] = misfit(p, x, y)
% p holds the positions, then the full width at half height.
half = abs(p(end)) / 2;
shapes = zeros(length(x), length(p) - 1);
for k = 1:length(p) - 1
    shapes(:, k) = half / pi ./ ((x - p(k)).^2 + half^2);
end
areas = lsqnonneg(shapes, y);
distance = norm(y - shapes * areas);
end
