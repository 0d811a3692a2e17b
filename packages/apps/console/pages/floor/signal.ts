import type { Verdict } from "./scans/task.ts";

const SIGNALS = {
  good: { hertz: 1320, ms: 60, shakes: [30] },
  note: { hertz: 660, ms: 150, shakes: [80] },
  bad: { hertz: 180, ms: 500, shakes: [200, 80, 200] },
};

let audio: AudioContext | undefined;

/** A scanner beeps for any barcode that it can read, and its user is looking at the goods. */
export function signal(tone: Verdict["tone"]): void {
  // Browsers allow neither sound nor vibration before the first touch or key.
  if (!navigator.userActivation?.hasBeenActive) return;
  const { hertz, ms, shakes } = SIGNALS[tone];
  navigator.vibrate?.(shakes);
  audio ??= new AudioContext();
  const note = new OscillatorNode(audio, { frequency: hertz, type: "square" });
  note.connect(new GainNode(audio, { gain: 0.1 })).connect(audio.destination);
  note.start();
  note.stop(audio.currentTime + ms / 1000);
}
