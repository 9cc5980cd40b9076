import { timerUnit } from '../text/measures';
import type { Profile } from './models';

/**
 * Readies a profile for the pages. Each step's timer tag gets the unit that its step names. A gateway that has not been
 * upgraded yet leaves some fields out, and they get the values that such a gateway assumes.
 */
export function completeProfile(profile: Profile): Profile {
  const steps = profile.steps.map((step) => ({
    ...step,
    flush: step.flush ?? step === profile.steps.at(-1),
    timer_unit_ms: step.timer ? (step.timer_unit_ms ?? 100) : null,
  }));
  const tags = profile.tags.map((tag) => {
    const countMs = steps.find((step) => step.timer === tag.name)?.timer_unit_ms;
    return countMs ? { ...tag, unit: timerUnit(countMs) } : tag;
  });
  const runs = profile.runs && { ...profile.runs, clean_at_percent: profile.runs.clean_at_percent ?? 10 };
  return { ...profile, tags, steps, runs, targets: profile.targets ?? [] };
}
