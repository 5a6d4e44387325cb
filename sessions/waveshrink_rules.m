% Compare ways of wavelet shrinkage by their error against the noise-free spectrum.

lines = [-310 -155 -120 57 231 390];
[~, truth] = makespc(lines, 1000, 2048, 0.06);
[~, noisy] = makespc(lines, 1000, 2048, 0.06, 0.1, 'seed', 1);
truth = real(truth(:));
noisy = real(noisy(:));

names = {'Noisy', 'Symmlet 8, soft', 'Symmlet 8, hard', 'Daubechies 4, hard, invariant'};
results = [noisy, ...
           waveshrink(noisy, 'thr_type', 'soft'), ...
           waveshrink(noisy, 'thr_type', 'hard'), ...
           waveshrink(noisy, 'qmf_type', 'Daubechies', 'par', 4, 'WT_type', 'ti')];

figure;
for k = 1:4
    gain = norm(noisy - truth) / norm(results(:, k) - truth);
    caption = sprintf('%s: error %.1f times lower', names{k}, gain);
    if k == 1
        caption = names{k};
    end
    disp(caption);
    subplot(4, 1, k);
    plot(results(:, k));
    xlim([1 2048]);
    ylim([-10 75]);
    title(caption);
end
xlabel('Point');
saveas(gcf, 'waveshrink_rules.png');
