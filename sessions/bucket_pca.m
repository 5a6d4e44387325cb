% Metabolomics: align, normalise and bucket a set of spectra, then look at principal components.

rng(1);
mhz = 600;
sw = 6 * mhz;
n = 4096;
ppm = 2.5 - (-n/2:n/2-1)' * sw / n / mhz;

% Two groups of eight. The treated ones have twice the lactate, at 1.33 and 4.11 ppm.
shifts  = [0 1.33 1.48 1.92 2.54 2.66 3.03 3.26 3.56 3.93 4.11];
amounts = [6 3    2    1.5  1    1    2.5  3    1.5  1.7  1];
treated = [false(1, 8) true(1, 8)];
spectra = [];
for k = 1:length(treated)
    a = amounts .* (1 + 0.08 * randn(size(amounts)));
    a([2 end]) = a([2 end]) * (1 + treated(k));
    dilution = 0.5 + rand;
    drift = 0.02 * randn;
    fid = makespc((2.5 - shifts - drift) * mhz, sw, n, 0.15, 0.05, ...
                  'amplitudes', dilution * a, 'seed', k);
    fid(1) = fid(1) / 2;
    spectra(:, end+1) = real(fftshift(fft(fid)));
end

% Put the reference line at 0 ppm.
[~, zero] = min(abs(ppm));
near = find(abs(ppm) < 0.15);
for k = 1:size(spectra, 2)
    [~, top] = max(spectra(near, k));
    spectra(:, k) = circshift(spectra(:, k), zero - near(top));
end

edges = 0.5:0.04:4.5;
centres = edges(1:end-1) + 0.02;
buckets = zeros(length(treated), length(centres));
for b = 1:length(centres)
    buckets(:, b) = sum(spectra(ppm >= edges(b) & ppm < edges(b+1), :))';
end

% Probabilistic quotients, from the buckets that hold signal, take the dilution out.
typical = median(buckets);
strong = typical > 0.1 * max(typical);
quotients = median(bsxfun(@rdivide, buckets(:, strong), typical(strong)), 2);
buckets = buckets ./ quotients;

[U, S, V] = svd(buckets - mean(buckets), 'econ');
scores = U * S;
explained = 100 * diag(S).^2 / sum(diag(S).^2);
[~, largest] = max(abs(V(:, 1)));
ratio = mean(buckets(treated, largest)) / mean(buckets(~treated, largest));
fprintf('PC1 explains %.0f%%. Its largest bucket, at %.2f ppm, rises %.1f times.\n', ...
        explained(1), centres(largest), ratio);

figure;
subplot(2, 1, 1);
plot(scores(~treated, 1), scores(~treated, 2), 'bo', scores(treated, 1), scores(treated, 2), 'r^');
xlabel(sprintf('PC1 (%.0f%%)', explained(1)));
ylabel(sprintf('PC2 (%.0f%%)', explained(2)));
legend({'Control', 'Treated'}, 'Location', 'EastOutside');
subplot(2, 1, 2);
bar(centres, V(:, 1), 'k');
set(gca, 'XDir', 'reverse');
xlabel('^1H (ppm)');
ylabel('Loading of PC1');
print('-dpng', 'bucket_pca.png');
save('buckets.mat', 'buckets', 'centres', 'treated');
