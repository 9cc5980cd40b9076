import { apiUrl, type Params } from '../api/http';
import { parseJson } from '../api/json';
import type { Alarm, Operation, Ping, Ready, Removed, Snapshot } from '../api/models';
import { clock } from '../state/clock';

/** A stream that is silent for this long is dead. It is a little more than two of the gateway's pings. */
const QUIET_MS = 12_000;

interface Events {
  snapshot: Snapshot;
  operation: Operation;
  alarm: Alarm;
  ready: Ready;
  removed: Removed;
}

export type Handlers = { [Name in keyof Events]: (data: Events[Name]) => void };

/** One connection to the gateway's stream. It never reconnects by itself: its owner does, on finding it `dead`. */
export class Stream {
  private readonly source: EventSource;
  private failed = false;
  private leastDelay = Infinity;

  /** @param heardAt when the previous connection last delivered an event, so that reopening does not hide a silence */
  constructor(
    params: Params,
    handlers: Handlers,
    onFailure: () => void,
    public heardAt = clock.elapsed(),
  ) {
    const fail = () => {
      this.failed = true;
      this.close();
      onFailure();
    };
    this.source = new EventSource(apiUrl('/stream', params));
    this.source.onerror = fail;
    this.listen('ping', (ping: Ping) => this.runsLate(ping) && fail());
    for (const [name, handler] of Object.entries(handlers)) {
      this.listen(name, handler as (data: unknown) => void);
    }
  }

  get dead(): boolean {
    return this.failed || clock.elapsed() - this.heardAt > QUIET_MS;
  }

  close(): void {
    this.source.close();
  }

  private listen<T>(name: string, handler: (data: T) => void): void {
    this.source.addEventListener(name, (event) => {
      this.heardAt = clock.elapsed();
      handler(parseJson(event.data));
    });
  }

  /**
   * Over a slow link events keep coming, but later and later, and old values would look live. The delay is measured by the
   * gateway's uptime, because its time of day may be set back or forward. The page's clock follows that time at every
   * ping. A gateway that has not been upgraded yet sends no uptime.
   */
  private runsLate({ time, uptime_ms: uptime = Date.parse(time) }: Ping): boolean {
    const delay = clock.elapsed() - uptime;
    this.leastDelay = Math.min(this.leastDelay, delay);
    const lateMs = delay - this.leastDelay;
    clock.setServerTime(time, lateMs);
    return lateMs > QUIET_MS;
  }
}
