import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { asApiError, type ApiError } from '../api/http';
import { failed, loading } from './states';

const RETRY_MS = 5000;

interface Source<Args, Result> {
  /** What to ask for. It is asked again whenever this changes. */
  args: () => Args;
  /** @param previous the last result for the same arguments */
  load: (args: Args, previous: Result | undefined) => Promise<Result>;
  /** How long after an answer to ask again; null for never. */
  refreshMs?: (args: Args) => number | null;
  /** How long new arguments must stay unchanged before they are sent, for a search that is being typed. */
  pauseMs?: (args: Args) => number;
}

/** Loads something for a view. A result for earlier arguments is dropped, and a failure replaces the old result. */
export class Query<Args, Result> implements ReactiveController {
  result: Result | undefined;
  error: ApiError | null = null;
  /** True while `result` belongs to the previous arguments. */
  outdated = false;
  private key: string | null = null;
  private round = 0;
  private timer: number | undefined;
  /** Lit still makes an update that was due when the view left the page. That one must not ask again. */
  private connected = false;

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly source: Source<Args, Result>,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    this.connected = true;
    this.host.requestUpdate();
  }

  hostUpdate(): void {
    const args = this.source.args();
    const key = JSON.stringify([args]);
    if (!this.connected || key === this.key) {
      return;
    }
    this.key = key;
    this.outdated = true;
    const pause = this.source.pauseMs?.(args);
    if (pause) {
      this.round++;
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.reload(), pause);
    } else {
      void this.reload();
    }
  }

  hostDisconnected(): void {
    this.connected = false;
    this.round++;
    this.key = null;
    clearTimeout(this.timer);
  }

  async reload(): Promise<void> {
    if (!this.connected) {
      return;
    }
    const round = ++this.round;
    const args = this.source.args();
    clearTimeout(this.timer);
    const outcome = await this.source.load(args, this.outdated ? undefined : this.result).then(
      (result) => ({ result, error: null }),
      (failure: unknown) => ({ result: undefined, error: asApiError(failure) }),
    );
    if (round !== this.round) {
      return;
    }
    this.result = outcome.result;
    this.error = outcome.error;
    this.outdated = false;
    const delay = outcome.error ? RETRY_MS : this.source.refreshMs?.(args);
    if (delay != null) {
      this.timer = setTimeout(() => void this.reload(), delay);
    }
    this.host.requestUpdate();
  }

  render(show: (result: Result) => unknown): unknown {
    if (this.error) {
      return failed(this.error.message, () => void this.reload());
    }
    return this.result === undefined ? loading() : show(this.result);
  }
}
