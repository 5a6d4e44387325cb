% Kim's method: SVD removes water off the carrier, and shift-averaged Haar shrinkage the noise.

sw = 5000;
n = 2048;
[solute, truth] = makespc([-1900 -1500 150 480 900 960 1300], sw, n, 0.04);
% Real water is no single Lorentzian, so it takes several singular values.
water = 600 * makespc([-762 -748], sw, n, 0.08) + 300 * makespc([-779 -758], sw, n, 0.02);
rng(1);
fid = solute + water + 0.03 * (randn(size(solute)) + 1i * randn(size(solute)));

% Each value removed beyond the water's own would cut a solute line, and give a warning.
[spc, svd_only] = svdhaar(fid, 3);

spectra = real([fftshift(fft(fid(:))), svd_only(:), spc(:)]);
names = {'With water', 'After SVD', 'After SVD and Haar shrinkage'};
for k = 2:3
    fprintf('%s: S/N %.0f, RMS error %.2f\n', names{k}, ...
            max(spectra(:, k)) / std(spectra(1800:end, k)), ...
            norm(spectra(:, k) - real(truth(:))) / sqrt(n));
end

hz = (-n/2 : n/2-1)' * sw / n;
figure;
for k = 1:3
    subplot(3, 1, k);
    plot(hz, spectra(:, k));
    title(names{k});
    if k > 1
        ylim([-10 40]);
    end
end
xlabel('Frequency (Hz)');
saveas(gcf, 'svdhaar_water_and_noise.png');
