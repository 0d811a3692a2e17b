export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

export const median = (values) => percentile(values, 0.5);

export async function secondsOf(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/**
 * Measures a subject and its baseline in turn, swapping who goes first, after rounds that only warm up. Gives the median
 * of each, and of the rounds' ratios with their range.
 */
export async function alternate({ subject, baseline, rounds, warmUps = 1 }) {
  const pairs = [];
  for (let round = -warmUps; round < rounds; round++) {
    const pair = {};
    const turns = Object.entries({ subject, baseline });
    for (const [name, measure] of round % 2 === 0 ? turns : turns.toReversed()) pair[name] = await measure();
    if (round >= 0) pairs.push(pair);
  }
  const ratios = pairs.map((pair) => pair.subject / pair.baseline);
  return {
    subject: median(pairs.map((pair) => pair.subject)),
    baseline: median(pairs.map((pair) => pair.baseline)),
    ratio: `${median(ratios).toFixed(2)} (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)} in ${rounds} rounds)`,
  };
}
