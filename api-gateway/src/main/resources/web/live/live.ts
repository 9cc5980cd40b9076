import { onChange } from '../state/changes';
import { FleetMonitor } from './fleet-monitor';

/** With nobody logged in, views still need a monitor to read from. This one sends no requests. */
function closedMonitor(): FleetMonitor {
  const monitor = new FleetMonitor();
  monitor.close();
  return monitor;
}

/** The fleet monitor of whoever is logged in. Nothing of one user's fleet is left for the next. */
class Live {
  monitor = closedMonitor();
  private stopJobs = () => {};
  private paused = false;

  get fleet() {
    return this.monitor.fleet;
  }

  get alarms() {
    return this.monitor.alarms;
  }

  start(): void {
    this.stop();
    this.monitor = new FleetMonitor();
    const runDueJobs = () => this.paused || this.monitor.runDueJobs();
    const stopListening = onChange(runDueJobs);
    document.addEventListener('visibilitychange', runDueJobs);
    this.stopJobs = () => {
      stopListening();
      document.removeEventListener('visibilitychange', runDueJobs);
    };
  }

  stop(): void {
    this.stopJobs();
    this.monitor.close();
    this.monitor = closedMonitor();
  }

  /** For a logout. A request sent meanwhile would arrive with no login, and be journalled as refused. */
  async pauseFor(work: () => Promise<void>): Promise<void> {
    this.paused = true;
    try {
      await work();
    } finally {
      this.paused = false;
    }
  }
}

export const live = new Live();
