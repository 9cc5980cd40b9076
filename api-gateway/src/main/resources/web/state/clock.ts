/** Measures ages without trusting the device's date, which on a phone at sea may be anything. */
class Clock {
  private total = 0;
  private lastSteady = performance.now();
  private lastWall = Date.now();
  private serverOffset = Date.now();

  /**
   * Milliseconds since the page opened. The steady timer may stand still while the device sleeps, and the date may be
   * set back, so whichever has moved further counts: a value can seem older than it is, never newer.
   */
  elapsed(): number {
    const steady = performance.now();
    const wall = Date.now();
    const steadyStep = steady - this.lastSteady;
    const wallStep = wall - this.lastWall;
    // The date moves in whole milliseconds; always taking the larger step would add up the rounding.
    this.total += wallStep > steadyStep + 100 ? wallStep : steadyStep;
    this.lastSteady = steady;
    this.lastWall = wall;
    return this.total;
  }

  /** The gateway's time, in milliseconds since 1970. It steps when the gateway's does, so never measure a duration with it. */
  now(): number {
    return this.serverOffset + this.elapsed();
  }

  /** @param ageMs how long ago the gateway's clock said so */
  setServerTime(time: string, ageMs = 0): void {
    this.serverOffset = Date.parse(time) + ageMs - this.elapsed();
  }
}

export const clock = new Clock();
