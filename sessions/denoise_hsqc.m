% Denoise an HSQC, and judge the result by its error and its peak heights.

% A synthetic set lends its axes. Both dimensions get a window and zero filling.
makeser('hsqc', 'hsqc');
re('hsqc');
edp(1, 'WDWF', 'qsine', 'SSB', 90, 'ZF', 2, 'STRIP', [0 0], 'PH0', 0, 'PH1', 0);
edp(2, 'WDWF', 'qsine', 'SSB', 90, 'ZF', 2, 'INC', 'states', 'PH0', 0, 'PH1', 0);
NMRDAT(1,1).ACQUS(1).GRPDLY = 0;

% Its FIDs give way to noise-free ones of 100 peaks, about 15 Hz wide.
rng(1);
points = size(NMRDAT(1,1).SER, 1);
rows = 256;
t2 = (0:points-1)' / NMRDAT(1,1).ACQUS(1).SW_h;
t1 = (0:rows/2-1) / NMRDAT(1,1).ACQUS(2).SW_h;
direct = exp(t2 * (2i*pi * 0.8 * (rand(1, 100) - 0.5) / t2(2) - 50)) .* (0.4 + 0.6 * rand(1, 100));
indirect = exp((2i*pi * 0.8 * (rand(100, 1) - 0.5) / t1(2) - 40) * t1);
ser = zeros(points, rows);
ser(:, 1:2:end) = direct * real(indirect);
ser(:, 2:2:end) = direct * imag(indirect);
NMRDAT(1,1).SER = ser;
NMRDAT(1,1).ACQUS(2).TD = rows;
xfb;
truth = NMRDAT(1,1).MAT;

% Add noise to the FIDs until the tallest peak stands at 30 sigma.
noise = randn(size(ser)) + 1i * randn(size(ser));
NMRDAT(1,1).SER = ser + noise;
xfb;
sigma = std(NMRDAT(1,1).MAT(:) - truth(:));
NMRDAT(1,1).SER = ser + noise * max(truth(:)) / (30 * sigma);
xfb;
noisy = NMRDAT(1,1).MAT;

denoise
result = NMRDAT(1,1).MAT;

[~, top] = max(truth(:));
fprintf('The error fell %.1f-fold, and the tallest peak has %.0f%% of its true height.\n', ...
        norm(noisy(:) - truth(:)) / norm(result(:) - truth(:)), 100 * result(top) / truth(top));

% The same contours for both, from 2.5 sigma up.
levels = max(truth(:)) / 30 * 2.5 * 1.6 .^ (0:5);
ppm1 = points2ppm(1:size(truth, 2), NMRDAT(1,1).PROC(1).REF);
ppm2 = points2ppm(1:size(truth, 1), NMRDAT(1,1).PROC(2).REF);
spectra = {noisy, result};
names = {'Noisy', 'Denoised'};
figure;
for k = 1:2
    subplot(1, 2, k);
    contour(ppm1, ppm2, spectra{k}, levels);
    set(gca, 'XDir', 'reverse', 'YDir', 'reverse');
    title(names{k});
    xlabel('1H (ppm)');
    ylabel('15N (ppm)');
end
saveas(gcf, 'denoise_hsqc.png');
