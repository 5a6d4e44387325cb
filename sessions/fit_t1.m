% Fit T1 to each line of an inversion recovery.
% For your own data, drop makeser and change the folder and the lines.

global NMRDAT NMRPAR
folder = 'recovery';
lines_ppm = [1.2 3.6 7.3];
half_width = 0.05;          % ppm on each side of a line

makeser(folder, 't1');
re(folder);
xfb;
s = NMRPAR.CURSET(1);
e = NMRPAR.CURSET(2);
ref = NMRDAT(s,e).PROC(1).REF;
delays = NMRDAT(s,e).ACQUS(1).vdlist(:);
spectra = NMRDAT(s,e).MAT;  % one row for each delay
if size(spectra, 1) ~= length(delays)
    error('fit_t1:delays', '%d spectra, but %d delays.', size(spectra, 1), length(delays));
end

recovery = @(p, t) p(1) * (1 - p(2) * exp(-t / p(3)));
options = optimset('Display', 'off');
smooth_t = linspace(0, max(delays), 200)';
colours = 'brk';
fits = struct('ppm', {}, 'T1', {}, 'error', {});

figure;
for k = 1:length(lines_ppm)
    edges = ppm2points(lines_ppm(k) + [half_width -half_width], ref);
    area = sum(spectra(:, edges(1):edges(2)), 2);
    area = area / max(abs(area));

    % The signal passes through zero at T1 * ln 2.
    [~, nearest] = min(abs(area));
    start = [1 2 delays(nearest) / log(2)];
    [p, squares, residual, ~, ~, ~, J] = lsqcurvefit(recovery, start, delays, area, ...
                                                     [0 0 0], [], options);
    J = full(J);
    covariance = inv(J' * J) * squares / (length(delays) - 3);
    fits(end+1) = struct('ppm', lines_ppm(k), 'T1', p(3), 'error', sqrt(covariance(3,3)));

    subplot(3, 1, 1:2);
    plot(delays, area, [colours(k) 'o']);
    hold on
    curves(k) = plot(smooth_t, recovery(p, smooth_t), colours(k));
    labels{k} = sprintf('%.1f ppm: T_1 = %.3f s', lines_ppm(k), p(3));
    subplot(3, 1, 3);
    plot(delays, 100 * residual, [colours(k) '.-']);
    hold on
end
xlabel('Delay (s)');
ylabel('Residual (%)');
subplot(3, 1, 1:2);
ylabel('Relative integral');
legend(curves, labels, 'Location', 'SouthEast');
print -dpng fit_t1

fprintf('  ppm   T1 (s)   error\n');
fprintf('%5.1f %8.3f %7.3f\n', [fits.ppm; fits.T1; fits.error]);
