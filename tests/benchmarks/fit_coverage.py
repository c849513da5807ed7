"""How often the harmonic fit's intervals hold the truth: python -m tests.benchmarks.fit_coverage"""

import numpy as np

from tests.support.tides import mean_power_kw, noisy_record, random_tide
from tidalunc.resource.harmonics.fit import fit_tide

TRIALS = 200


def trial(days, seed):
    rng = np.random.default_rng(seed)
    truth = random_tide(rng)
    fit = fit_tide(noisy_record(truth, days, rng, 60), 50.0)
    true_kw = mean_power_kw(truth, years=19)

    def covers(z):
        scales = np.exp(np.array([-z, z]) * fit.speed_error)
        low, high = (mean_power_kw(fit.tide, scale, years=19) for scale in scales)
        return low < true_kw < high

    return fit.speed_error, covers(1.2816), covers(1.96)


if __name__ == "__main__":
    print("| Days | Stated sd of speed | 80% interval covers | 95% interval covers |")
    for days in (15, 30, 90):
        error, at_80, at_95 = np.mean([trial(days, seed) for seed in range(TRIALS)], axis=0)
        print(f"| {days} | {error:.1%} | {at_80:.0%} | {at_95:.0%} |")
