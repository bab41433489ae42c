//! What a comparison comes to, in a few sentences.

use super::{Run, Spread};

/// A difference counts if chance would give it less often than this.
const CHANCE: f64 = 0.05;
/// With fewer frames no outcome is that rare.
const FEWEST_FRAMES: usize = 6;

pub(crate) fn verdict(runs: &[Run], is_software: bool) -> Vec<String> {
    let kept: Vec<&Run> = runs.iter().filter(|run| run.reached).collect();
    let is_level = kept
        .iter()
        .all(|run| (run.tolerance, run.size) == (kept[0].tolerance, kept[0].size));
    let is_equal = is_level && (kept.len() > 1 || kept.len() == runs.len());
    let mut ranked = if is_equal {
        kept
    } else {
        runs.iter().collect()
    };
    ranked.sort_by(|a, b| a.stats.frame_ms.total_cmp(&b.stats.frame_ms));
    let Some(&best) = ranked.first() else {
        return Vec::new();
    };
    let mut sentences = Vec::new();
    match ranked[1..] {
        [] => sentences.push(format!(
            "“{}” takes {} a frame.",
            best.label,
            time(best.stats.frame_ms)
        )),
        [next, ..] => {
            let lead = if is_equal {
                format!("At equal error ({} px)", best.tolerance)
            } else {
                "These runs are not at equal error. As they are".to_owned()
            };
            let slowest = ranked.last().filter(|_| ranked.len() > 2);
            let slowest = slowest.map(|run| format!(", and “{}” {}", run.label, behind(run, best)));
            sentences.push(format!(
                "{lead}, “{}” is fastest, with {} a frame. “{}” takes {}{}.",
                best.label,
                time(best.stats.frame_ms),
                next.label,
                behind(next, best),
                slowest.unwrap_or_default()
            ));
            sentences.push(noise(best, next));
        }
    }
    let missed: Vec<String> = runs
        .iter()
        .filter(|run| !run.reached)
        .map(|run| format!("“{}”", run.label))
        .collect();
    if !missed.is_empty() {
        sentences.push(format!(
            "The tolerance was not kept by {}.",
            missed.join(", ")
        ));
    }
    sentences.push(limit(best));
    sentences.extend(
        is_software
            .then(|| "This device is software, so its times say little of a GPU's.".to_owned()),
    );
    sentences
}

fn time(ms: f64) -> String {
    format!(
        "{ms:.*} ms",
        if ms < 1.0 {
            3
        } else if ms < 10.0 {
            2
        } else {
            1
        }
    )
}

fn behind(run: &Run, best: &Run) -> String {
    match run.stats.frame_ms / best.stats.frame_ms {
        ratio if ratio < 1.5 => format!("{:.1}% longer", 100.0 * (ratio - 1.0)),
        ratio => format!("{ratio:.1} times as long"),
    }
}

/// By a sign test on the frames of equal number, which show the same view.
fn noise(best: &Run, next: &Run) -> String {
    let pairs = best.frames.iter().zip(&next.frames);
    let (count, wins) = (
        pairs.len(),
        pairs.filter(|(a, b)| a.frame_ms < b.frame_ms).count(),
    );
    let tally = format!("the first was faster in {wins} of {count} frames");
    if count < FEWEST_FRAMES {
        format!("It takes {FEWEST_FRAMES} frames or more to tell that from noise.")
    } else if 2.0 * tail(wins, count) < CHANCE {
        format!("The gap between the first two is beyond the noise: {tally}.")
    } else {
        format!("The gap between the first two is within the noise: {tally}.")
    }
}

/// The chance of at least `wins` heads in `count` tosses.
fn tail(wins: usize, count: usize) -> f64 {
    // In logarithms, as a half to the power of some thousands is zero.
    let (mut log_chance, mut sum) = (-(count as f64) * std::f64::consts::LN_2, 0.0);
    for losses in 0..=count - wins {
        sum += log_chance.exp();
        log_chance += ((count - losses) as f64 / (losses + 1) as f64).ln();
    }
    sum
}

/// Two frames are in flight, so the slower of the two sets the pace.
fn limit(run: &Run) -> String {
    let own = run
        .frames
        .iter()
        .filter_map(|frame| Some(frame.frame_ms - frame.gpu_ms?));
    let Some((cpu, device)) = Spread::of(own)
        .map(|spread| spread.median)
        .zip(run.stats.gpu_ms)
    else {
        return "Without timestamps it is not known whether the CPU or the device limits the frame.".to_owned();
    };
    if cpu > device {
        format!(
            "The CPU limits its frame, with {} against the device's {}.",
            time(cpu),
            time(device)
        )
    } else {
        format!(
            "The device limits its frame, with {} against the CPU's {}.",
            time(device),
            time(cpu)
        )
    }
}

#[cfg(test)]
mod tests {
    use super::tail;

    #[test]
    fn tails_are_those_of_the_binomial_distribution() {
        for (wins, count, expected) in [
            (6, 6, 1.0 / 64.0),
            (12, 15, 576.0 / 32_768.0),
            (0, 9, 1.0),
            (5001, 10_001, 0.5),
        ] {
            assert!(
                (tail(wins, count) / expected - 1.0).abs() < 1e-6,
                "{wins} of {count}"
            );
        }
    }
}
