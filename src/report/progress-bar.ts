import type { Progress } from '../common/progress.ts';

const BAR_WIDTH = 30;

/**
 * Returns a function that formats progress as `Cutting [#####-----] 50%, about 4 s left`. The time estimate restarts
 * when the label changes.
 */
export function progressBar(now: () => number = Date.now): (progress: Progress) => string {
  let start = { label: '', time: 0, fraction: 0 };
  return ({ label, fraction }) => {
    if (label !== start.label) start = { label, time: now(), fraction };
    const elapsed = (now() - start.time) / 1000;
    const seconds = Math.ceil((elapsed / (fraction - start.fraction)) * (1 - fraction));
    const left =
      elapsed < 0.5 || !Number.isFinite(seconds)
        ? ''
        : `, about ${seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
    const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    return `${label} [${bar}] ${Math.floor(fraction * 100)}%${left}`;
  };
}
