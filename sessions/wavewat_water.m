% Remove water with WAVEWAT, and keep a line 200 Hz from it that is 1000 times smaller.

sw = 8000;
n = 1024;
solute = makespc([200 -900 1700], sw, n, 0.05);
water = 1000 * makespc(0, sw, n, 0.05);

% ZF 2 and M 7 give a notch of sw * 2^7 / (4 * 2 * n) = 125 Hz on each side.
% The filter is linear, so each part can be judged by itself.
filtered = wavewat([solute water], 2, 7, 'Symmlet', 8);

hz = (-2*n : 2*n-1)' * sw / (4*n);
fids = wdwf2([solute water filtered], 'qsine');
fids(1, :) = fids(1, :) / 2;
spectra = real(fftshift(fft(fids, 4*n), 1));
near = abs(hz - 200) < 30;
fprintf('The line at 200 Hz keeps %.0f%% of its height, and %.0e of the water is left.\n', ...
        100 * max(spectra(near, 3)) / max(spectra(near, 1)), ...
        max(abs(spectra(:, 4))) / max(spectra(:, 2)));

figure;
subplot(2, 1, 1);
plot(hz, spectra(:, 1) + spectra(:, 2));
xlim([-1200 2000]);
title('With water');
subplot(2, 1, 2);
plot(hz, spectra(:, 1), hz, spectra(:, 3) + spectra(:, 4));
ylim([-20 500]);
xlim([-1200 2000]);
legend('The solute alone', 'After WAVEWAT');
xlabel('Frequency (Hz)');
saveas(gcf, 'wavewat_water.png');
