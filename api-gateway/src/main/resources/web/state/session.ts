import { api } from '../api/client';
import { asApiError } from '../api/http';
import type { Caller, Role } from '../api/models';
import { changed } from './changes';

const RETRY_MS = 3000;

/** Who the user is, and what their roles allow. The gateway enforces the roles; the page only explains them. */
class Session {
  /** Undefined until the gateway has answered; null if it wants a login. */
  caller: Caller | null | undefined;
  /** Why the gateway has not answered yet. */
  problem: string | null = null;
  private listener = (_loggedIn: boolean) => {};

  get isDemo(): boolean {
    return this.caller?.source === 'open';
  }

  get isFleetAdmin(): boolean {
    return (this.caller?.grants ?? []).some(({ roles, units }) => roles.includes('admin') && !units);
  }

  onChange(listener: (loggedIn: boolean) => void): void {
    this.listener = listener;
  }

  async check(): Promise<void> {
    try {
      this.set(await api.session());
    } catch (failure) {
      const error = asApiError(failure);
      if (error.status === 401) {
        this.set(null);
      } else if (this.caller === undefined) {
        this.problem = error.message;
        setTimeout(() => void this.check(), RETRY_MS);
        changed();
      }
    }
  }

  async logIn(name: string, password: string): Promise<void> {
    this.set(await api.logIn(name, password));
  }

  /** A trusted network's roles may remain afterwards. */
  async logOut(): Promise<void> {
    await api.logOut();
    await this.check();
  }

  /** If no unit is given, the role on any one unit is enough. */
  has(role: Role, unit?: string): boolean {
    return (this.caller?.grants ?? []).some(
      ({ roles, units }) =>
        (roles.includes(role) || roles.includes('admin')) && (!unit || !units || units.includes(unit)),
    );
  }

  /** Why a control is disabled, or null if the roles allow it. */
  denial(role: Role, unit: string): string | null {
    return this.has(role, unit) ? null : `Needs the ${role} role`;
  }

  private set(caller: Caller | null): void {
    const before = this.caller;
    this.caller = caller;
    this.problem = null;
    if (before?.name !== caller?.name) {
      this.listener(caller !== null);
    }
    changed();
  }
}

export const session = new Session();
